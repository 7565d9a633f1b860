package io.marquee.store;

import com.fasterxml.jackson.annotation.JsonTypeInfo;

/**
 * Something to ask a partition. Between replicas, questions and answers travel as JSON under their
 * simple names, which therefore never change.
 *
 * @param <A> the answer
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
public interface Question<A> {
  A answer(DemandSource partition);
}
