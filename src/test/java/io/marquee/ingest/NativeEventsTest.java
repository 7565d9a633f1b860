package io.marquee.ingest;

import static io.marquee.ingest.Reading.NOW;
import static io.marquee.ingest.Reading.T;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.marquee.event.CacheStatus;
import io.marquee.event.Event;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Marquee's own JSON and CSV. Single quotes in these bodies stand for double ones. */
class NativeEventsTest {
  private static Reading read(String body, String... options) {
    return Reading.of(body.replace('\'', '"'), options);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'video':'a'}\n{'video':'b'}\n",
        "{'video':'a'}\r\n\r\n  \r\n{ 'video' : 'b' }",
        "{'video':'a'}{'video':'b'}",
        "{'video':'a'},\n{'video':'b',}",
        "[{'video':'a'},{'video':'b'}]",
        "[\n  {\n    'video': 'a'\n  },\n{'video':'\\u0062'},\n]\n",
        "{\n  'video': 'a',\n  'tags': [{'video': 'x'}]\n}\n{\n  'video': 'b'\n}",
        "[{'video':'a'}]\n[{'video':'b'}]",
        "{'source':'x','events':[{'video':'a'},{'video':'b'}],'more':{'n':1}}",
        "{'video':'a','events':[{'video':'x'}],'status':'published'}\n{'video':'b','id':'9'}",
        "video\na\nb",
        "id,other\na,1\nid,other\nb,2\n"
      })
  void everyFramingGivesTheSameEvents(String body) {
    Reading reading = read(body);
    assertThat(reading.events())
        .containsExactly(new Event(NOW, "a", "default", 1), new Event(NOW, "b", "default", 1));
    assertThat(reading.tally().rejected()).isZero();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'time':1767323045,'video':'007','node':'e','count':3,'size':9,'bytes':5,'cache':'hit'}",
        "{'time':'2026-01-02T03:04:05Z','video':'007','node':'e','count':'3','size':9.0,"
            + "'bytes':5e0,'cache':true}",
        "time,video,node,count,size,bytes,cache\n1767323045000,007,e,3,9,5,HIT"
      })
  void readsEveryField(String body) {
    assertThat(read(body, "node=other").events())
        .containsExactly(new Event(T, "007", "e", 3, 9, 5, CacheStatus.HIT));
  }

  @Test
  void idsStayText() {
    assertThat(read("{'video':7}{'video':7.50}{'video':'-'}{'video':' a'}").videos())
        .containsExactly("7", "7.50", "-", " a");
    assertThat(read("video,count\n'a,''b''',1\n'c\nd',1\n#e,1\n{f},1\n5' disk,1").videos())
        .containsExactly("a,\"b\"", "c\nd", "#e", "{f}", "5\" disk");
  }

  static Stream<String> badJsonLines() {
    return Stream.of(
        "not json",
        "{'video':'x",
        "{'video':",
        "{'video':'x',",
        "{",
        "[",
        "]",
        "}",
        "[1,2]",
        "'",
        "[{'video':'x'}",
        "{'video':'x',{'video':'y'}",
        "{'video' 'x'}",
        "{}",
        "42",
        "null",
        "{'video':''}",
        "{'video':null}",
        "{'video':true}",
        "{'video':['x']}",
        "{'video':007}",
        "{'video':'\\ud800'}",
        "{'video':'x','count':-1}",
        "{'video':'x','count':1.5}",
        "{'video':'x','count':1e99}",
        "{'video':'x','count':{}}",
        "{'video':'x','count':NaN}",
        "{'video':'x','time':'soon'}",
        "{'video':'x','time':-1}",
        "{'video':'x','time':'2099-01-01'}",
        "{'video':'x','node':'a\\nb'}",
        "{'events':[",
        "{'video':'" + "x".repeat(1025) + "'}",
        "{'video':'x','node':'" + "n".repeat(129) + "'}",
        "{'video':'x','a':" + "[".repeat(40) + "]".repeat(40) + "}",
        "{'a':".repeat(100_000),
        "x".repeat(3 << 20),
        "{'video':'x','a':'" + "y".repeat(3 << 20) + "'}");
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("badJsonLines")
  void aBadJsonLineLeavesItsNeighbours(String bad) {
    Reading reading = read("{'video':'a'}\n" + bad + "\n{'video':'b'}\n{'video':'c'}");
    assertThat(reading.videos()).containsExactly("a", "b", "c");
    assertThat(reading.badLines()).containsExactly(2L);
  }

  @ParameterizedTest
  @ValueSource(strings = {"oops", "{'video':'x", "{'video':", "[1,2]", "video", "[INFO] up", "["})
  void aBadFirstLineLeavesTheRest(String bad) {
    Reading reading = read(bad + "\n{'video':'a'}\n{'video':'b'}\n" + (bad.equals("[") ? "]" : ""));
    assertThat(reading.videos()).containsExactly("a", "b");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1,'x,e", "1,'x'y,e", "1,x", "1,x,e,more", "1,,e", "soon,x,e", ",Total,"})
  void aBadCsvLineLeavesItsNeighbours(String bad) {
    Reading reading = read("time,video,node\r\n1,a,e\r\n" + bad + "\r\n2,b,e\r\n3,c',e\r\n4,'d',e");
    assertThat(reading.videos()).containsExactly("a", "b", "c\"", "d");
    assertThat(reading.badLines()).containsExactly(3L);
  }

  @Test
  void badElementsOfAListAreNamedByTheirPlace() {
    Reading reading = read("[7,{'video':'a'},{'count':1},[1],{'video':x},{'video':'b'}]");
    assertThat(reading.videos()).containsExactly("a", "b");
    assertThat(reading.tally().faults())
        .extracting(fault -> fault.reason().substring(0, "record 1".length()))
        .isEqualTo(List.of("record 1", "record 3", "record 4", "record 5"));
  }

  @Test
  void aListCutAnywhereIsRefusedWhole() {
    for (String whole :
        List.of("[{'video':'a'},\n{'video':'b]'}]", "{'records':[{'video':'a'}],'n':'}'}")) {
      for (int length = whole.indexOf('[') + 1; length < whole.length(); length++) {
        String cut = whole.substring(0, length);
        assertThatThrownBy(() -> read(cut), cut).hasMessageContaining("truncated");
      }
    }
  }

  @Test
  void anOverlongRecordAmongRecordsOnOneLineIsRejectedAlone() {
    String huge = "{'video':'x','a':'" + "}".repeat(3 << 20) + "'}";
    Reading reading = read("{'video':'a'}" + huge + "{'video':'b'}");
    assertThat(reading.videos()).containsExactly("a", "b");
    assertThat(reading.firstFault()).contains("longer than 2097152 bytes");
  }

  @Test
  void eventsMayBeFiveMinutesAheadAndNoMore() {
    long limit = NOW + 300_000_000;
    Reading reading = read("time,video\n%d,a\n%d,b".formatted(limit, limit + 1));
    assertThat(reading.videos()).containsExactly("a");
    assertThat(reading.firstFault()).contains("in the future");
  }

  @Test
  void eventsFoldOnlyIfTheyNameAViewer() {
    assertThat(read("{'video':'a','ip':'192.0.2.1'}\n".repeat(3)).views()).isEqualTo(3);
    assertThat(read("{'video':'a','viewer':'v'}\n".repeat(3)).views()).isEqualTo(1);
    assertThat(read("{'video':'a','count':0}").tally().accepted()).isEqualTo(1);
  }
}
