package io.fregmice.model;

import io.fregmice.message.Events;

/** The fits of an analysis model that need no imputation. */
public interface Fits {
  AnalysisFit fitCompleteCases(Events events);

  /**
   * Fits the data with each gap filled by the pointwise mean, or a categorical's commonest level.
   */
  AnalysisFit fitMeanImputed(Events events);
}
