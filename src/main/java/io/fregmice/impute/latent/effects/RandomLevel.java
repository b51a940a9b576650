package io.fregmice.impute.latent.effects;

import io.fregmice.cohort.Grouping;
import io.fregmice.model.term.RandomBlock;

/** Random effects for the units of one grouping. */
public record RandomLevel(Grouping units, RandomBlock block) {}
