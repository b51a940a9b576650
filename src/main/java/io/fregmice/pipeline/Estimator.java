package io.fregmice.pipeline;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Outline;
import io.fregmice.infer.Pool;
import io.fregmice.message.Events;
import io.fregmice.message.Words;
import io.fregmice.model.term.Layout;
import java.util.List;

/** A way of dealing with the gaps. Its key is the method's name in every file. */
public enum Estimator {
  /** All subjects before anything went missing, which only a simulation has. */
  ANM {
    @Override
    List<Pool> pools(Pipeline pipeline, Pipeline.Execution execution, Events events) {
      return pipeline.once(analysis -> analysis.fitCompleteCases(log(events)), log(events));
    }

    @Override
    public Cohort sees(Cohort complete, Cohort observed) {
      return complete;
    }
  },

  /** Each gap filled by the observed mean. */
  MEAN {
    @Override
    List<Pool> pools(Pipeline pipeline, Pipeline.Execution execution, Events events) {
      return pipeline.once(analysis -> analysis.fitMeanImputed(log(events)), log(events));
    }

    @Override
    String data(Outline outline, Layout layout) {
      return "the mean-imputed data";
    }
  },

  /** The complete cases. */
  CCA {
    @Override
    List<Pool> pools(Pipeline pipeline, Pipeline.Execution execution, Events events) {
      return pipeline.once(analysis -> analysis.fitCompleteCases(log(events)), log(events));
    }

    @Override
    int subjects(Outline outline, Layout layout) {
      return outline.analysedCases(layout.model().formula().variables());
    }

    @Override
    String data(Outline outline, Layout layout) {
      return "the " + Words.count(subjects(outline, layout), "complete case");
    }
  },

  /** Multiple imputation. */
  FREGMICE {
    @Override
    List<Pool> pools(Pipeline pipeline, Pipeline.Execution execution, Events events) {
      return pipeline.streamed(execution, events);
    }

    @Override
    public Events log(Events events) {
      return events.in(key());
    }
  };

  /** Returns the pooled fits, one for each of the pipeline's inferences. */
  abstract List<Pool> pools(Pipeline pipeline, Pipeline.Execution execution, Events events);

  public String key() {
    return Words.key(this);
  }

  /** Returns the view of the events in which its fits are recorded. */
  public Events log(Events events) {
    return events.inComparison(key());
  }

  /** Returns which of a simulation's two data sets it is given. */
  public Cohort sees(Cohort complete, Cohort observed) {
    return observed;
  }

  /** Returns the number of subjects that it uses. */
  int subjects(Outline outline, Layout layout) {
    return outline.analysedCases(List.of());
  }

  /** Returns what it fits, in a few words. */
  String data(Outline outline, Layout layout) {
    return "the data";
  }
}
