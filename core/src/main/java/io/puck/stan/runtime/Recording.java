package io.puck.stan.runtime;

import io.puck.stan.trace.Schedule;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/** A program's log density on one set of data, as a schedule and the calls that it makes. */
public final class Recording implements Serializable {
  private static final long serialVersionUID = 1;

  final Schedule schedule;
  final Call[] calls;

  Recording(Schedule schedule, List<Call> calls) {
    this.schedule = schedule;
    this.calls = calls.toArray(Call[]::new);
  }

  /** The classes that one is made of, for a serializer that wants them named. */
  public static List<Class<?>> classes() {
    return Stream.concat(
            Stream.of(
                Recording.class, Recording[].class, Call.class, Call[].class, boolean[].class),
            Schedule.classes().stream())
        .toList();
  }
}
