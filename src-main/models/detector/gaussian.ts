/** Added to each variance, as a share of it and outright, so that columns which move as one still leave some room. */
const [RIDGE_SHARE, RIDGE] = [0.01, 0.001];

/** A normal distribution of standardised columns, which measures how far a row lies from it. */
export class Gaussian {
  readonly state;
  /** The latest row's deviation from the mean, times the inverse covariance. */
  private readonly pull: Float64Array;
  private readonly deviation: Float64Array;

  constructor(private readonly columns: number) {
    this.state = { mean: new Float64Array(columns), inverse: new Float64Array(columns * columns) };
    [this.pull, this.deviation] = [new Float64Array(columns), new Float64Array(columns)];
  }

  fit(mean: (column: number) => number, covariance: (a: number, b: number) => number): void {
    const { columns } = this;
    const matrix = this.state.inverse;
    for (let a = 0; a < columns; a++) {
      this.state.mean[a] = mean(a);
      for (let b = 0; b < a; b++) matrix[a * columns + b] = matrix[b * columns + a] = covariance(a, b);
      matrix[a * columns + a] = Math.max(0, covariance(a, a)) * (1 + RIDGE_SHARE) + RIDGE;
    }
    // Gauss and Jordan's inversion in place. A positive definite matrix needs no choice of pivots.
    for (let pivot = 0; pivot < columns; pivot++) {
      const top = pivot * columns;
      const scale = 1 / Math.max(RIDGE, matrix[top + pivot]);
      matrix[top + pivot] = 1;
      for (let b = 0; b < columns; b++) matrix[top + b] *= scale;
      for (let row = 0; row < matrix.length; row += columns) {
        if (row === top) continue;
        const factor = matrix[row + pivot];
        matrix[row + pivot] = 0;
        for (let b = 0; b < columns; b++) matrix[row + b] -= factor * matrix[top + b];
      }
    }
  }

  /** The squared Mahalanobis distance per column, which is about 1 for a usual row. */
  squaredDistance(row: Float64Array): number {
    const { columns, deviation, pull } = this;
    const { mean, inverse } = this.state;
    for (let a = 0; a < columns; a++) deviation[a] = row[a] - mean[a];
    let sum = 0;
    for (let a = 0; a < columns; a++) {
      let product = 0;
      for (let b = 0; b < columns; b++) product += inverse[a * columns + b] * deviation[b];
      sum += (pull[a] = product) * deviation[a];
    }
    return Math.max(0, sum / columns);
  }

  /** How far a column of the latest row lies from what the others suggest, in squared deviations. */
  blame(column: number): number {
    return (this.pull[column] * this.pull[column]) / this.state.inverse[column * (this.columns + 1)];
  }

  /** By how much that column exceeds what the others suggest. */
  excess(column: number): number {
    return this.pull[column] / this.state.inverse[column * (this.columns + 1)];
  }
}
