package io.marquee.client;

import java.io.IOException;

/** The service, or something in its place, answered, but not with what was asked for. */
public final class UnexpectedAnswerException extends IOException {
  private static final long serialVersionUID = 1L;

  private final transient Answer answer;

  public UnexpectedAnswerException(Answer answer, String url) {
    super(answer.describe(url));
    this.answer = answer;
  }

  public Answer answer() {
    return answer;
  }
}
