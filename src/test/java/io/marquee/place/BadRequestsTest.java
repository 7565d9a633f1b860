package io.marquee.place;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.marquee.input.BadInputException;
import io.marquee.job.MemoryBudget;
import io.marquee.place.request.Live;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every fault is found while the request is prepared, so no job ever starts for one. */
class BadRequestsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ``                            | the request must be a JSON object
          []                            | the request must be a JSON object
          {'type':'fill'                | not valid JSON at line 1
          {'type':'fill'} {}            | not valid JSON
          {'type':'fill','type':'fill'} | Duplicate
          {}                            | type is required: fill, placement
          {'type':'fil'}                | unknown type 'fil'; choose from fill, placement
          {'type':'placement'}          | caches is required
          {'type':'placement','caches':[]} | caches must list from 1
          {'type':'placement','caches':[{'id':'c','capacity':-1}]} | caches[0].capacity must be zero or more
          {'type':'placement','caches':[{'id':'c','capacity':'-2TB'}]} | caches[0].capacity must be zero or more
          {'type':'placement','caches':[{'id':'c','capacity':1.5}]} | caches[0].capacity must be
          {'type':'placement','caches':[{'id':'c','capacity':1e999}]} | caches[0].capacity must be
          {'type':'placement','caches':[{'id':'c'}]} | caches[0].capacity is required
          {'type':'placement','caches':[{'id':'c','size':1}]} | unknown caches[0] field 'size'
          {'type':'placement','caches':[{'id':'c','capacity':1},{'id':'c','capacity':2}]} | lists 'c' twice
          {'type':'placement-study','reach':51} | reach must be a whole number from 1 to 50
          {'type':'placement-study','seeds':[]} | seeds must list at least one
          """)
  void malformed(String request, String message) {
    assertRefused(request, FixedLive.TWO_NODES, message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'demand':[]                                         | demand is empty
          'demand':[{'video':'a','caches':['c'],'viewers':0}] | demand is empty
          'demand':[{'video':'a','caches':['c','x']}]         | demand[0].caches[1]: unknown cache 'x'; choose from c
          'demand':[{'video':'a','caches':['c'],'viewers':-1}] | demand[0].viewers must be a number from 0
          'demand':[{'video':'a','caches':['c'],'viewer':1}]  | unknown demand[0] field 'viewer'
          'demand':[{'video':'a','caches':'c'}]               | demand[0].caches must be a list
          'demand':[{'video':'','caches':['c']}]              | demand[0].video must be from 1 to 1024 bytes
          'demand':[null]                                     | demand[0] is required
          'demand':[{'video':'d','caches':['c']}]             | no size is known for 'd'
          'demand':[{'video':'d','caches':['c'],'size':0}]    | demand[0].size must be a size above zero
          'demand':[{'video':'d','caches':['c'],'size':1}],'sizes':{'d':2} | contradicts
          'demand':[{'video':'a','caches':['c']}],'reach':{}  | reach is for the live forecast
          'policy':'best'                                     | unknown policy 'best'; choose from fixed-whole
          'polcy':'hybrid'                                    | unknown field 'polcy'
          'policy':'hybrid'                                   | reach must list
          'reach':{'north':['c']}                             | unknown reach node 'north'; choose from east, west
          'reach':{'east':['x']}                              | reach['east'][0]: unknown cache 'x'
          """)
  void placement(String fields, String message) {
    String request = "{'type':'placement','caches':[{'id':'c','capacity':'1kB'}]," + fields + "}";
    assertRefused(request, FixedLive.TWO_NODES, message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'node':'east'                         | capacity is required
          'capacity':-1                         | capacity must be zero or more
          'capacity':'20%'                      | capacity must be zero or more
          'capacity':{}                         | capacity has no entry
          'capacity':{'north':1}                | unknown capacity node 'north'
          'capacity':1,'node':'north'           | unknown node 'north'; choose from east, west
          'capacity':1,'fillbudget':1           | unknown field 'fillbudget'
          'capacity':1,'fillBudget':'-1GB'      | fillBudget must be zero or more
          'capacity':1,'horizon':'0h'           | horizon must be longer than zero
          'capacity':1,'holding':'a'            | holding must be a list
          'capacity':1,'save':'time'            | unknown save 'time'
          'capacity':1,'urlTemplate':'/v/'      | must hold {video}
          'capacity':1,'demand':[]              | demand is empty
          'capacity':1,'demand':[{'video':'a'}] | demand[0].requests is required
          'capacity':1,'pinned':['a','b']       | pinned 'a', 'b' would exceed the capacity of 1
          'capacity':2,'pinned':['a'],'fillBudget':'99B' | would exceed the fillBudget of 99 B
          'capacity':'1kB','pinned':['d']       | the size of pinned 'd' is unknown
          'capacity':'1kB','holding':['d']      | at node 'east', the size of held 'd' is unknown
          """)
  void fill(String fields, String message) {
    assertRefused("{'type':'fill'," + fields + "}", FixedLive.TWO_NODES, message);
  }

  @Test
  void withoutDemandThereMustBeAServiceWithEvents() {
    String request = "{'type':'fill','capacity':1}";
    assertRefused(request, Live.NONE, "--url");
    assertRefused(request, new FixedLive(Map.of(), Map.of()), "demand is empty");
  }

  @Test
  void workThatWouldNotFitInMemoryIsRefused() {
    byte[] request = "{\"type\":\"placement-study\",\"viewers\":10000000}".getBytes(UTF_8);
    assertThatThrownBy(() -> Plans.prepare(request, Live.NONE, new MemoryBudget(1 << 28)))
        .hasMessageContaining("would not fit in memory");
  }

  private static void assertRefused(String request, Live live, String message) {
    assertThatThrownBy(() -> Planning.prepare(request, live))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message)
        .hasMessageNotContaining("\n")
        .hasMessageNotContaining("`");
  }
}
