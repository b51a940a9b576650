package io.fregmice;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.fregmice.model.response.Family;
import io.fregmice.model.response.ResponseModel;
import io.fregmice.model.term.TermBlock;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses SOURCE =
      new ClassFileImporter()
          .importUrl(Fregmice.class.getProtectionDomain().getCodeSource().getLocation());

  /** Each package may use only those before it. */
  private static final List<String> LAYERS =
      Stream.of(
              """
              message math.linear math.probability math.spline cohort
              model.formula model.random model.likelihood model.response model.term model.fit model.variance model.means model
              impute.derived impute.draw impute.latent.margin impute.latent.covariance impute.latent.effects impute.latent
              impute.compatible impute.plan impute.diagnostics impute.chain impute.learn impute
              infer pipeline.scheduler pipeline.shard pipeline pipeline.sensitivity predict study study.pilot
              files files.table files.folder app.job app.input app.output app.report app.spark app cli
              """
                  .strip()
                  .split("\\s+"))
          .map(name -> "io.fregmice." + name)
          .toList();

  private static String[] layers(int from, int to) {
    return LAYERS.subList(from, to).toArray(String[]::new);
  }

  @Test
  void eachLayerUsesOnlyThoseBeforeIt() {
    classes()
        .that()
        .resideOutsideOfPackage("io.fregmice")
        .should()
        .resideInAnyPackage(layers(0, LAYERS.size()))
        .check(SOURCE);
    for (int layer = 0; layer < LAYERS.size(); layer++) {
      noClasses()
          .that()
          .resideInAPackage(LAYERS.get(layer))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(layers(layer + 1, LAYERS.size()))
          .orShould()
          .dependOnClassesThat()
          .resideInAPackage("io.fregmice")
          .check(SOURCE);
    }
  }

  @Test
  void theEngineKnowsNeitherSparkNorHadoop() {
    noClasses()
        .that()
        .resideInAnyPackage(layers(0, LAYERS.indexOf("io.fregmice.files")))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.apache.spark..", "org.apache.hadoop..", "org.apache.parquet..", "scala..")
        .check(SOURCE);
  }

  @Test
  void nothingOutsideAResponseModelAsksWhichFamilyItIs() {
    noClasses()
        .that()
        .resideOutsideOfPackage("io.fregmice.model.response")
        .should()
        .accessFieldWhere(
            JavaAccess.Predicates.targetOwner(JavaClass.Predicates.equivalentTo(Family.class)))
        .orShould()
        .callMethod(Family.class, "ordinal")
        .orShould()
        .callMethod(Family.class, "valueOf", String.class)
        .orShould()
        .dependOnClassesThat()
        .implement(ResponseModel.class)
        .check(SOURCE);
  }

  @Test
  void onlyLinearAlgebraKnowsBreeze() {
    noClasses()
        .that()
        .resideOutsideOfPackage("io.fregmice.math.linear")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("breeze..", "dev.ludovic..", "org.netlib..")
        .check(SOURCE);
  }

  @Test
  void randomNumbersComeOnlyFromSeeds() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .areAssignableTo(Random.class)
        .orShould()
        .callMethod(Math.class, "random")
        .check(SOURCE);
  }

  @Test
  void onlyBlocksAndTheirMakerKnowTheKindsOfTerm() {
    noClasses()
        .that()
        .areNotAssignableTo(TermBlock.class)
        .and()
        .areNotAssignableTo(TermBlock.Columns.class)
        .and()
        .doNotHaveSimpleName("Blocks")
        .should()
        .dependOnClassesThat()
        .implement(TermBlock.class)
        .check(SOURCE);
  }
}
