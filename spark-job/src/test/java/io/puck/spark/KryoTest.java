package io.puck.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.puck.model.density.Posterior;
import io.puck.model.density.Target;
import io.puck.stan.StanPosterior;
import io.puck.stan.StanProgram;
import io.puck.stan.data.StanValues;
import io.puck.stan.runtime.Globals;
import io.puck.stan.runtime.Initials;
import io.puck.stan.syntax.SourceFile;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.spark.SparkConf;
import org.apache.spark.serializer.KryoSerializer;
import org.apache.spark.serializer.SerializerInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import scala.reflect.ClassTag;

/** What a Stan program broadcasts comes back whole, where Kryo wants every class registered. */
class KryoTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "Globals @ y ~ student_t(3 + s, tanh(a[g]) + p[1] * x, exp(s * x)); target += sum(sin(s *"
            + " x) .* reverse(x)) + sum(exp(a[g] - s));",
        "Data @ y ~ normal(a[1] * x, s);",
        "Data @ g ~ poisson_log(a[1] * x + s);"
      })
  void theDataAndTheRecipeSurvive(String kind, String model) {
    String code =
        """
        transformed data {
          vector[3000] x = sin(linspaced_vector(3000, 1, 3000));
          vector[3000] y = cos(100 * x);
          array[3000] int g = to_int(to_array_1d(11 + 9 * y));
        }
        parameters { vector[20] a; real<lower=0> s; simplex[3] p; }
        model { %s }
        """
            .formatted(model);
    StanProgram program =
        SerializationUtils.clone(
            StanProgram.compile(new SourceFile("test.stan", code), SourceFile.Includes.NONE));
    Posterior<?> posterior =
        StanPosterior.of(
            program,
            StanPosterior.prepare(program, new StanValues(), 1),
            Initials.RANDOM,
            List.of(),
            1);
    assertThat(posterior.data().getClass().getSimpleName()).isEqualTo(kind);
    if (posterior.data() instanceof Globals globals) {
      assertThat(globals.recordings).hasSize(1);
    }
    double[] point = new SplittableRandom(1).doubles(23).toArray();
    assertThat(shipped(posterior).logDensity(point, new double[23]))
        .isEqualTo(posterior.newTarget().logDensity(point, new double[23]));
  }

  private static <D> Target shipped(Posterior<D> posterior) {
    SparkConf conf =
        new SparkConf(false)
            .set("spark.kryo.registrationRequired", "true")
            .set("spark.kryo.registrator", PuckKryoRegistrator.class.getName());
    SerializerInstance kryo = new KryoSerializer(conf).newInstance();
    ClassTag<D> tag = ClassTag.apply(Object.class);
    return SerializationUtils.clone(posterior.recipe())
        .bind(kryo.deserialize(kryo.serialize(posterior.data(), tag), tag));
  }
}
