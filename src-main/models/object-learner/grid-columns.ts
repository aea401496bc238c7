import { assertState, isCount } from '../../common/saved-state';
import { meanOf } from '../../common/statistics';
import { GridCellModule, type GridCellModuleState } from '../../htm/grid-cells/grid-cell-module';
import { PairMemory, type PairMemoryState } from '../../htm/pair-memory/pair-memory';
import { deriveSeed } from '../../htm/random';
import { SDR } from '../../htm/sdr';
import {
  type ColumnActivity,
  type Point,
  type Reading,
  type Recogniser,
  type RecogniserSettings,
  type TouchedObject,
  countActive,
  indicesWhere,
  randomCodes,
} from './recogniser';

export type GridState = { input: PairMemoryState; modules: GridCellModuleState[]; objects: number[][][] }[];

/** A sensor that knows only how it has moved, and what it feels. */
class GridColumn {
  readonly input: PairMemory;
  readonly modules: GridCellModule[];
  /** For each point of each object, the cell of each module, numbered through all the modules. */
  readonly objects: number[][][];
  private readonly featureCode: (name: string) => SDR;
  private last?: Point;

  constructor({ seed, grid, gridInputLayer }: RecogniserSettings, at: number, state?: GridState[number]) {
    const { featureBits, ...inputOptions } = gridInputLayer;
    const seedOf = (part: string) => deriveSeed(seed, `${part} ${at}`);
    const basalInputSize = grid.modules * grid.cellsPerAxis ** 2;
    this.input = state
      ? PairMemory.restore(state.input)
      : new PairMemory({ ...inputOptions, basalInputSize, apicalInputSize: 1, seed: seedOf('input') });
    this.modules = Array.from({ length: grid.modules }, (_, module) =>
      state
        ? GridCellModule.restore(state.modules[module])
        : new GridCellModule({
            cellsPerAxis: grid.cellsPerAxis,
            scale: grid.scale,
            orientation: ((module + 0.5) * 60) / grid.modules,
            anchorInputSize: this.input.cellCount,
            seed: seedOf(`module ${module} of`),
          }),
    );
    this.objects = state?.objects ?? [];
    assertState(
      this.objects.flat(2).every((cell) => isCount(cell, basalInputSize)),
      'column',
    );
    this.featureCode = randomCodes(this.input.options.columnCount, featureBits, seedOf('features'));
  }

  reset(): void {
    this.last = undefined;
    for (const module of this.modules) module.reset();
  }

  learn(points: readonly Point[]): void {
    this.reset();
    for (const module of this.modules) module.activateRandomLocation();
    this.objects.push(
      points.map((point) => {
        this.sense(point, true);
        for (const module of this.modules) module.learn(this.input.winnerCells);
        return this.joined('anchoredCells').toArray();
      }),
    );
  }

  touch(point: Point) {
    this.sense(point, false);
    for (const module of this.modules) module.anchor(this.input.activeCells);
    const anchored = this.joined('anchoredCells');
    const isAnchored = anchored.toDense();
    const places: { object: number; point: number }[] = [];
    const support = this.objects.map((points, object) => {
      let most = 0;
      points.forEach((cells, point) => {
        const count = countActive(cells, isAnchored);
        if (count > 0 && count === anchored.count) places.push({ object, point });
        most = Math.max(most, count);
      });
      return most / this.modules.length;
    });
    return { support, place: places.length === 1 ? places[0] : undefined };
  }

  private sense(point: Point, learn: boolean): void {
    const { last = point } = this;
    for (const module of this.modules) module.move(point.x - last.x, point.y - last.y);
    this.last = point;
    const context = {
      basalInput: this.joined('activeCells'),
      basalGrowthCandidates: this.joined('learningCells'),
    };
    this.input.compute(this.featureCode(point.feature), context, learn);
  }

  private joined(name: 'activeCells' | 'learningCells' | 'anchoredCells'): SDR {
    const all = new SDR(this.input.options.basalInputSize);
    this.modules.forEach((module, at) => {
      const { indices, count } = module[name];
      for (let i = 0; i < count; i++) all.push(at * module.cellCount + indices[i]);
    });
    return all;
  }
}

/**
 * The network of Lewis and others (2019), which recognises an object once its grid cells stand for just one point of
 * it. The paper has one column. Several work apart here, and also answer when just one object fits them all.
 */
export class GridColumns implements Recogniser {
  readonly answersOnce = true;
  private readonly columns: GridColumn[];

  constructor(settings: RecogniserSettings, state?: GridState) {
    assertState(!state || state.length === settings.columns, 'network');
    this.columns = Array.from(
      { length: settings.columns },
      (_, at) => new GridColumn(settings, at, state?.[at]),
    );
  }

  learn({ points }: TouchedObject): void {
    for (const column of this.columns) column.learn(points);
  }

  reset(): void {
    for (const column of this.columns) column.reset();
  }

  touch(points: readonly Point[]): Reading {
    const readings = this.columns.map((column, at) => column.touch(points[at]));
    const support = readings[0].support.map((_, at) => meanOf(readings.map((each) => each.support[at])));
    const candidates = indicesWhere(support, (share) => share === 1);
    const named = new Set(readings.flatMap(({ place }) => place?.object ?? []));
    if (readings.length > 1 && candidates.length === 1) named.add(candidates[0]);
    const answer = named.size === 1 ? [...named][0] : undefined;
    const located = readings.map(({ place }) => place?.point);
    return { support, candidates, answer, settled: answer !== undefined, located };
  }

  activity(object: number, points: readonly number[]): ColumnActivity[] {
    return this.columns.map(({ input, modules, objects }, at) => ({
      input: {
        active: input.activeCells,
        predicted: input.correctlyPredictedCells,
        cellsPerColumn: input.options.cellsPerColumn,
      },
      sheets: modules.map(({ activeCells, cellCount }, module) => ({
        active: activeCells,
        own: [objects[object][points[at]][module] % cellCount],
      })),
    }));
  }

  save(): GridState {
    return this.columns.map(({ input, modules, objects }) => ({
      input: input.save(),
      modules: modules.map((module) => module.save()),
      objects,
    }));
  }
}
