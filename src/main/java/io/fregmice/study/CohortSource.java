package io.fregmice.study;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Variable;
import io.fregmice.math.probability.Seed;
import io.fregmice.model.term.Layout;
import java.io.Serializable;
import java.util.List;

/** Where a study's cohorts come from. */
public interface CohortSource extends Serializable {
  Population.Data generate(Seed seed);

  List<Variable> variables();

  /** Returns about how many rows a cohort has. */
  double rows();

  /** Returns the variables that can go missing. */
  List<String> incomplete();

  /** Returns the true values of each of a layout's terms in the model of a variable. */
  List<double[]> truths(String response, Layout layout, Cohort observed);
}
