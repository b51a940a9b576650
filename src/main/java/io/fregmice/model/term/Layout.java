package io.fregmice.model.term;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.spline.Basis;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.Limits;
import io.fregmice.model.formula.Call;
import io.fregmice.model.formula.DesignColumn;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.likelihood.CoefficientOrder;
import io.fregmice.model.likelihood.Design;
import io.fregmice.model.response.Family;
import io.fregmice.model.response.Link;
import io.fregmice.model.response.ResponseModel;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The blocks and response basis of a model. It depends on the observed data alone, so every
 * imputation has the same one and their coefficients can be pooled.
 */
@SuppressWarnings("serial") // The list is serializable.
public final class Layout implements Serializable {
  private static final long serialVersionUID = 1;

  /** Past this many SDs from zero, a column cannot be told from the intercept in floating point. */
  private static final double FAR = 1000;

  private static final int SMOOTHEST = 10;

  private final Model model;
  private final Variable response;
  private final Basis basis;
  private final Blocks blocks;
  private final List<RandomBlock> random;
  private final double responseLevel;
  private final List<String> offsets;
  private final Baseline baseline;

  /** For each design column, the place of its block, and its own penalty. */
  private final int[] blockOf;

  private final double[] roughness;

  /**
   * Lays out an analysis model. Each coefficient function of a curve response has its own penalty,
   * so centring there changes the fit, and is made only for a variable very far from zero.
   */
  public static Layout forAnalysis(Model model, Cohort cohort, Events events) {
    boolean curve = cohort.variable(model.formula().response()).isCurve();
    Layout layout = new Layout(model, cohort, cohort.size() - 2, curve ? FAR : 0, Purpose.ANALYSIS);
    for (String name : curve ? layout.blocks.centred() : List.<String>of()) {
      events
          .about(name)
          .warn(
              EventCode.FAR_FROM_ZERO,
              name
                  + " lies over 1,000 SDs from zero, so the other coefficient functions were"
                  + " smoothed at its mean. Add a scalar like it to analysis.center to report them"
                  + " there too.");
    }
    return layout;
  }

  /**
   * Lays out an imputation model, with default bases of at most a third as many columns as
   * subjects.
   */
  public static Layout forImputation(Model model, Cohort cohort) {
    return new Layout(model, cohort, roomToImpute(model, cohort), 0, Purpose.IMPUTATION);
  }

  /** Lays out the Gaussian model of a variable's latent values, which lie near zero. */
  public static Layout forLatent(Model model, Cohort cohort) {
    return new Layout(model.linear(), cohort, roomToImpute(model, cohort), 0, Purpose.LATENT);
  }

  private enum Purpose {
    ANALYSIS,
    IMPUTATION,
    LATENT
  }

  private static int roomToImpute(Model model, Cohort cohort) {
    return cohort.column(model.formula().response()).observed().length / 3;
  }

  private Layout(Model model, Cohort cohort, int room, double centreBeyond, Purpose purpose) {
    Column observed = cohort.column(model.formula().response());
    this.model = model;
    response = observed.variable();
    Formula formula = model.formula();
    blocks = Blocks.of(model, cohort, room, centreBeyond, purpose == Purpose.ANALYSIS);
    random = RandomBlock.of(formula, cohort, blocks.origins().centers());
    offsets =
        formula.predictors().stream()
            .filter(name -> purpose == Purpose.ANALYSIS && formula.is(Call.Kind.OFFSET, name))
            .toList();
    baseline = Baseline.of(formula, cohort, purpose == Purpose.ANALYSIS);
    basis = Basis.weighted(response.grid(), model.splines(), model.adaptation().weights());
    List<TermBlock> list = blocks.list();
    blockOf =
        IntStream.range(0, list.size())
            .flatMap(j -> IntStream.range(0, list.get(j).width()).map(a -> j))
            .toArray();
    roughness = row(TermBlock::roughness);
    Limits.check(
        (long) width() * basis.size(),
        Limits.COEFFICIENTS,
        "coefficients in the model of " + response.name(),
        "Use fewer terms or smaller bases.");
    responseLevel =
        purpose != Purpose.LATENT && model.responseModel().isLeastSquares() && hasIntercept()
            ? observedLevel(observed)
            : 0;
  }

  /** Returns the mean of the first curve or value that is observed: near enough to all of them. */
  private static double observedLevel(Column response) {
    return Arrays.stream(response.rows())
        .flatMap(row -> Arrays.stream(row).filter(v -> !Double.isNaN(v)).average().stream().boxed())
        .findFirst()
        .orElse(0.0);
  }

  public Model model() {
    return model;
  }

  public Variable response() {
    return response;
  }

  public Family family() {
    return model.family();
  }

  public ResponseModel responseModel() {
    return model.responseModel();
  }

  public Link link() {
    return responseModel().link();
  }

  public boolean hasIntercept() {
    return model.hasIntercept();
  }

  /** Returns B, the basis along the response's grid. */
  public Basis basis() {
    return basis;
  }

  public List<TermBlock> blocks() {
    return blocks.list();
  }

  public List<TermBlock> penalisedBlocks() {
    return blocks().stream().filter(TermBlock::isPenalised).toList();
  }

  public List<RandomBlock> random() {
    return random;
  }

  /** Returns the variables that have random slopes. */
  public List<String> randomSlopes() {
    return random.stream()
        .flatMap(block -> block.columns().stream())
        .flatMap(column -> column.parts().stream())
        .map(part -> part.variable().name())
        .distinct()
        .toList();
  }

  public Origins origins() {
    return blocks.origins();
  }

  /** Returns the constant that is subtracted from a Gaussian response while it is fitted. */
  public double responseLevel() {
    return responseLevel;
  }

  /** Returns the number of design columns. */
  public int width() {
    return blockOf.length;
  }

  public CoefficientOrder order() {
    return new CoefficientOrder(width(), basis.size());
  }

  /** Returns the place among the blocks of the one that has this design column. */
  public int blockIndex(int column) {
    return blockOf[column];
  }

  public TermBlock blockAt(int column) {
    return blocks().get(blockOf[column]);
  }

  /** Returns a design column's penalty along its own block. */
  public double roughness(int column) {
    return roughness[column];
  }

  @SuppressWarnings("ReferenceEquality")
  public int[] columnsOf(TermBlock block) {
    // Blocks are large to compare, and are told apart by identity.
    int index =
        IntStream.range(0, blocks().size())
            .filter(j -> blocks().get(j) == block)
            .findFirst()
            .orElseThrow();
    return Tabulate.where(width(), a -> blockOf[a] == index);
  }

  /** Returns the columns of the blocks that have no penalty of their own. */
  public int[] parametricColumns() {
    return Tabulate.where(width(), a -> !blockAt(a).isPenalised());
  }

  /** Returns the columns that no block penalises: those, and the null spaces of the others. */
  public int[] unpenalisedColumns() {
    return Tabulate.where(width(), a -> roughness[a] == 0);
  }

  /** Returns each block's first few columns. A penalised block's later ones add little to η. */
  public int[] smoothestColumns() {
    return blocks().stream()
        .flatMapToInt(block -> Arrays.stream(columnsOf(block)).limit(SMOOTHEST))
        .toArray();
  }

  /** Whether η is a straight line in a variable, when the others are held. */
  public boolean isLinearIn(String variable) {
    return model.bends().stream().noneMatch(bend -> bend.variable().equals(variable));
  }

  /** Returns the terms as users see them, one for each block. */
  public List<Coefficient> coefficients() {
    return blocks().stream().map(block -> block.coefficient(this, columnsOf(block))).toList();
  }

  /** Returns the blocks' pieces side by side. */
  public double[] row(Function<TermBlock, double[]> piece) {
    return blocks().stream().map(piece).flatMapToDouble(Arrays::stream).toArray();
  }

  /** Returns the design row of a subject with these scalars and with mean curves. */
  public double[] rowAt(ToDoubleFunction<DesignColumn.Part> parts) {
    return row(block -> block.at(parts));
  }

  /** Returns the columns that vary along the response's grid, each with a mean subject's values. */
  public Map<Integer, double[]> varying() {
    Map<Integer, double[]> varying = new TreeMap<>();
    blocks()
        .forEach(
            block ->
                block
                    .meanAlongResponse()
                    .ifPresent(mean -> varying.put(columnsOf(block)[0], mean)));
    return varying;
  }

  /** Returns the variables whose coefficient is fixed at 1. */
  public List<String> offsets() {
    return offsets;
  }

  /** Returns the times at which a survival model's baseline is estimated; none for any other. */
  public double[] times() {
    return baseline.times().clone();
  }

  public Baseline baseline() {
    return baseline;
  }

  /** Returns {@link Design#equations}. */
  public int[] equations() {
    return responseModel().ofLevels().isEmpty()
        ? new int[0]
        : IntStream.range(0, width()).map(a -> blockAt(a).equation()).toArray();
  }

  /** Whether a term is an intercept or a threshold, whose test is of no interest. */
  public boolean isConstant(String term) {
    return blocks().stream().anyMatch(block -> block.isConstant() && block.name().equals(term));
  }
}
