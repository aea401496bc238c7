import { describe, expect, it, vi } from 'vitest';
import { sinDegrees } from '../../../src-main/common/portable-math';
import { ColumnPooler } from '../../../src-main/htm/column-pooler/column-pooler';
import { GridCellModule } from '../../../src-main/htm/grid-cells/grid-cell-module';
import { PairMemory } from '../../../src-main/htm/pair-memory/pair-memory';
import { Random } from '../../../src-main/htm/random';
import { SDR } from '../../../src-main/htm/sdr';
import { randomSdr } from '../../../src-main/htm/sdr-sampling';

const bits = (size, first, count = 20) =>
  new SDR(
    size,
    Array.from({ length: count }, (_, bit) => first + bit),
  );

describe('the pair memory', () => {
  const [feature, here, there] = [bits(150, 0), bits(2400, 0), bits(2400, 100)];
  const [cup, jug] = [bits(4096, 0, 40), bits(4096, 100, 40)];
  const memory = new PairMemory();
  const learned = [
    [here, cup],
    [there, jug],
  ].map(([basalInput, apicalInput]) => {
    const counts = [0, 1, 2].map(() => memory.compute(feature, { basalInput, apicalInput }).count);
    return { counts, cells: memory.activeCells.toArray() };
  });
  const recall = (basalInput, apicalInput) =>
    memory.compute(feature, { basalInput, apicalInput }, false).toArray();

  it('predicts a pair on its third showing, with cells of its own', () => {
    expect(learned.map(({ counts }) => counts)).toEqual([
      [320, 320, 20],
      [320, 320, 20],
    ]);
    expect(recall(here.union(there))).toHaveLength(40);
  });

  it('lets feedback break a tie and lower the threshold, but not predict alone', () => {
    expect(recall(here.union(there), jug)).toEqual(learned[1].cells);
    expect(recall(bits(2400, 0, 7), cup)).toEqual(learned[0].cells);
    expect(recall(bits(2400, 0, 7))).toHaveLength(320);
    expect(recall(undefined, cup)).toHaveLength(320);
  });
});

describe('the column pooler', () => {
  const [rim, handle, spout, unknown] = [0, 100, 200, 300].map((first) => bits(2400, first));
  const votes = [bits(500, 0, 40), bits(500, 100, 40)];
  const pooler = new ColumnPooler({ lateralInputWidths: [500] });
  const [cup, jug] = [handle, spout].map((part, at) => {
    pooler.reset();
    for (const input of [rim, part, rim, part]) pooler.compute(input, { lateralInputs: [votes[at]] });
    return pooler.activeCells.clone();
  });
  const feel = (...steps) => {
    pooler.reset();
    return steps.map(([input, vote]) =>
      pooler.compute(input, { lateralInputs: vote && [vote] }, false).toArray(),
    );
  };

  it('narrows a union, and holds the object through a shared or unknown input', () => {
    expect(feel([rim], [handle], [rim], [unknown])).toEqual(
      [cup.union(jug), cup, cup, cup].map((cells) => cells.toArray()),
    );
  });

  it("settles at once on another column's vote", () => {
    expect(feel([rim, votes[1]])).toEqual([jug.toArray()]);
    expect(() => pooler.compute(rim, { lateralInputs: [] })).toThrow('takes 1 lateral inputs, not 0');
  });
});

describe('a grid-cell module', () => {
  it('repeats after its scale along each axis, and not halfway', () => {
    const module = new GridCellModule({ scale: 7, orientation: 20 });
    module.activateRandomLocation();
    const start = module.activeCells.toArray();
    expect(start.length).toBeGreaterThanOrEqual(3);
    expect(start.length).toBeLessThanOrEqual(7);
    for (const angle of [20, 80].map((degrees) => (degrees * Math.PI) / 180)) {
      const half = [3.5 * Math.cos(angle), 3.5 * Math.sin(angle)];
      expect(module.move(...half).overlap(new SDR(1600, start))).toBe(0);
      expect(module.move(...half).toArray()).toEqual(start);
    }
  });

  it('recalls every place of an input, and moves them together', () => {
    const module = new GridCellModule();
    const ahead = [0, 1].map(() => {
      module.activateRandomLocation();
      module.learn(bits(2400, 0, 10));
      module.move(13, -4);
      return module.learningCells.toArray()[0];
    });
    expect(module.anchor(bits(2400, 0, 10)).count).toBe(2);
    expect(module.move(13, -4).toArray()).toEqual(expect.arrayContaining(ahead));
    expect(module.anchor(bits(2400, 50, 10)).count + module.activeCells.count).toBe(0);
  });

  it('has a sine that is right to rounding', () => {
    for (let degrees = -400; degrees < 400; degrees += 7.5) {
      expect(sinDegrees(degrees)).toBeCloseTo(Math.sin((degrees * Math.PI) / 180), 14);
    }
  });
});

describe.each([
  [
    PairMemory,
    (layer, input, at) =>
      layer.compute(input(150), { basalInput: input(2400), apicalInput: input(4096) }, at % 5 > 0),
  ],
  [
    ColumnPooler,
    (layer, input, at) => (at % 4 || layer.reset(), layer.compute(input(2400), {}, at % 12 < 8)),
  ],
  [
    GridCellModule,
    (layer, input, at) => (
      at % 6 || layer.activateRandomLocation(),
      layer[at % 3 ? 'learn' : 'anchor'](input(2400)),
      layer.move(at, 3)
    ),
  ],
])('$0.name', (Layer, step) => {
  it('goes on from a saved state exactly, and refuses a damaged one', () => {
    const whole = new Layer();
    let copy = new Layer();
    for (let at = 0; at < 30; at++) {
      const input = (size) => randomSdr(size, 20, new Random(at % 3));
      expect(step(copy, input, at).toArray()).toEqual(step(whole, input, at).toArray());
      copy = Layer.restore(structuredClone(copy.save()));
    }
    expect(copy.save()).toEqual(whole.save());
    for (const key of Object.keys(whole.save())) {
      expect(() => Layer.restore({ ...whole.save(), [key]: undefined }), key).toThrow('is damaged');
    }
  });

  it('warns of an unknown option, and refuses a bad one', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementationOnce(() => undefined);
    new Layer({ sead: 1 });
    expect(warn).toHaveBeenCalledWith(`${Layer.name} ignores the option "sead". Did you mean "seed"?`);
    expect(() => new Layer({ connectedPermanence: 2 })).toThrow('connectedPermanence must be');
  });
});
