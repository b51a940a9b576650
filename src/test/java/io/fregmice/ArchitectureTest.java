package io.fregmice;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.fregmice.design.TermBlock;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses SOURCE = new ClassFileImporter().importPath("target/classes");
  private static final List<String> LAYERS =
      Stream.of(
              "linalg",
              "data",
              "smooth",
              "formula",
              "design",
              "regress",
              "relation",
              "margin",
              "draw",
              "scatter",
              "latent",
              "outcome",
              "impute",
              "pool",
              "pipeline",
              "sensitivity",
              "simulate",
              "job",
              "io",
              "store",
              "table",
              "read",
              "results",
              "report",
              "spark",
              "run",
              "cli")
          .map(name -> "io.fregmice." + name + "..")
          .toList();

  @Test
  void eachLayerUsesOnlyThoseAboveIt() {
    for (int layer = 0; layer < LAYERS.size(); layer++) {
      String[] below =
          Stream.concat(LAYERS.stream().skip(layer + 1L), Stream.of("io.fregmice"))
              .toArray(String[]::new);
      noClasses()
          .that()
          .resideInAPackage(LAYERS.get(layer))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(below)
          .check(SOURCE);
    }
  }

  @Test
  void theEngineKnowsNeitherSparkNorHadoop() {
    noClasses()
        .that()
        .resideInAnyPackage(
            LAYERS.subList(0, LAYERS.indexOf("io.fregmice.io..")).toArray(String[]::new))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.apache.spark..", "org.apache.hadoop..", "org.apache.parquet..", "scala..")
        .check(SOURCE);
  }

  @Test
  void onlyLinearAlgebraKnowsBreeze() {
    noClasses()
        .that()
        .resideOutsideOfPackage("io.fregmice.linalg")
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
