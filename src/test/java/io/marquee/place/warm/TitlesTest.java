package io.marquee.place.warm;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.marquee.place.FixedLive;
import io.marquee.place.Planning;
import java.util.List;
import org.junit.jupiter.api.Test;

class TitlesTest {
  private static final String TWO_NODES =
      Planning.plan("{'type':'fill','capacity':1}", FixedLive.TWO_NODES).toString();

  @Test
  void takesOneNodesAdditionsFromAPlanOrItsJob() {
    assertThat(read(TWO_NODES, "east"))
        .containsExactly(new Title("a", "https://video.example/a/master.m3u8"));
    assertThat(read("{\"state\":\"done\",\"result\":" + TWO_NODES + "}", "west"))
        .containsExactly(new Title("c", null));
  }

  @Test
  void aPlanForSeveralNodesNeedsOneNamed() {
    assertThatThrownBy(() -> read(TWO_NODES, null)).hasMessageContaining("'east', 'west'");
    assertThatThrownBy(() -> read(TWO_NODES, "north")).hasMessageContaining("unknown node");
  }

  @Test
  void aPlanThatListsNoNodesIsForThoseOfItsAdditions() {
    String plan = "{'add':[{'node':'east','video':'a'},{'node':'west','video':'b'}]}";
    String json = plan.replace('\'', '"');
    assertThat(read(json, "west")).containsExactly(new Title("b", null));
    assertThat(read(json, null)).hasSize(2);
    assertThatThrownBy(() -> read(json, "north")).hasMessageContaining("unknown node");
    assertThatThrownBy(() -> read("{\"add\":[{\"video\":\"a\"}]}", "west"))
        .hasMessageContaining("no nodes to choose from");
  }

  @Test
  void readsAListAsAnEditorSavesIt() {
    assertThat(read("\uFEFF# tonight\r\n /a.mp4 \r\n\r\nhttps://video.example/b", null))
        .map(Title::url)
        .containsExactly("/a.mp4", "https://video.example/b");
  }

  @Test
  void saysWhenItIsGivenSomethingElse() {
    assertThatThrownBy(() -> read("/a.mp4\nb", null)).hasMessageContaining("line 2 must be a URL");
    assertThatThrownBy(() -> read("{\"state\":\"running\",\"result\":null}", null))
        .hasMessageContaining("not a finished fill plan");
  }

  private static List<Title> read(String file, String node) {
    return Titles.read(file.getBytes(UTF_8), node);
  }
}
