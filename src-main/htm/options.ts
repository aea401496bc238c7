import { product } from '../common/statistics';

export const countColumns = ({ columnDimensions }: { columnDimensions: readonly number[] }): number =>
  columnDimensions.reduce((product, size) => product * size, 1);
