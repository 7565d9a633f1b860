package io.marquee.ingest.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class FlatJsonTest {
  private static final String RECORD =
      "{\"time\":10.25, \"video\" : \"abc\\\"de\\nfghié\",\"x\":null,\"count\":0,\"ts\":7,\"node\":\"-\"}";
  private static final String EDITS = "\"\\{}[],: \t\n.-+e01n";

  @Test
  void whateverTheFastPathTakesJacksonReadsTheSame() {
    FieldNames names = new FieldNames(Map.of());
    FlatJson flat = new FlatJson(names::ofKey);
    NestedJson nested = new NestedJson(names::ofKey, 32);
    Random random = new Random(1);
    Row fast = new Row();
    Row slow = new Row();
    int taken = 0;
    for (int i = 0; i < 50_000; i++) {
      StringBuilder edited = new StringBuilder(RECORD);
      for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
        int at = 1 + random.nextInt(edited.length() - 1);
        edited.replace(
            at, at + random.nextInt(2), "" + EDITS.charAt(random.nextInt(EDITS.length())));
      }
      byte[] text = edited.toString().getBytes(UTF_8);
      int end = flat.read(text, 0, text.length, fast);
      if (end != FlatJson.DECLINED) {
        taken++;
        nested.read(text, 0, end, slow);
        assertThat(slow.fault()).as("%s", edited).isNull();
        assertThat(values(fast)).as("%s", edited).isEqualTo(values(slow));
      }
    }
    assertThat(taken).isBetween(5000, 45_000);
  }

  private static List<String> values(Row row) {
    return Arrays.stream(Field.values()).map(row::text).toList();
  }
}
