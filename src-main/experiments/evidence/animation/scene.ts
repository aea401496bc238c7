import { formatNumber } from '../../../common/format';
import { extremesOf } from '../../../htm/evidence/targets';
import { COLOURS, SERIES_COLOURS } from '../../../views/charts/palette';
import type { GridPanel } from '../../../views/panels';
import { frameHeatmaps, sampleNote } from '../heatmaps';
import type { Frame, Playback } from '../playback';
import { Canvas, type Area } from './canvas';
import { letter } from './lettering';

const [WIDTH, HEIGHT, MARGIN] = [1000, 720, 30];
const [HEADING, TITLE, LABEL] = [18, 15, 12];
const HEADING_Y = 26;
const HEATMAP = { top: 80, side: 294, pitch: 323 };
const BAR = { gap: 10, height: 10 };
const CURVE: Area = { left: 70, top: 475, width: 410, height: 190 };
const STRIP: Area = { ...CURVE, left: 560 };
const TICKS = 4;
/** Short text in letters that the typeface has. */
const LETTERED = /^[ -~¡-ÿ]{1,20}$/;

/** The round step that cuts a range from 0 into about `TICKS` parts. */
function tickStep(reach: number): number {
  const unit = 10 ** Math.floor(Math.log10(reach / TICKS));
  return unit * ([1, 2, 5].find((factor) => reach / (unit * factor) <= TICKS + 1) ?? 10);
}

function ticksUpTo(reach: number, leastStep = 0): number[] {
  const step = Math.max(leastStep, tickStep(reach));
  return Array.from({ length: Math.floor(reach / step + 1e-9) + 1 }, (_, at) => at * step);
}

/** Draws the playback's five panels as one picture. What no frame changes is drawn once. */
export class Scene {
  readonly canvas = new Canvas(WIDTH, HEIGHT);
  private readonly backdrop: Uint8Array;
  private readonly colourers: ((value: number) => number)[];
  private readonly objectColours = SERIES_COLOURS.map((colour) => this.canvas.colour(colour));
  private readonly dotColour = this.canvas.colour(COLOURS.red);
  private readonly highestError: number;

  constructor(
    private readonly playback: Playback,
    private readonly sdrLength: number,
  ) {
    const heatmaps = frameHeatmaps(playback, playback.frame(0));
    this.colourers = heatmaps.map((panel) => this.canvas.scale(panel.scale));
    this.highestError = 1.05 * Math.max(0.1, extremesOf(playback.curve.map(([, error]) => error))[1]);
    heatmaps.forEach((panel, at) => this.drawLegend(panel, at));
    this.drawCurve();
    this.drawStripAxes();
    const note = sampleNote(playback.names.length, playback.objectCount);
    if (note) this.canvas.text(note, WIDTH - MARGIN, HEIGHT - LABEL, LABEL, 1);
    this.backdrop = this.canvas.pixels.slice();
  }

  draw(frame: Frame, counter: string): void {
    const { canvas } = this;
    canvas.pixels.set(this.backdrop);
    canvas.text(frame.caption, MARGIN, HEADING_Y, HEADING);
    canvas.text(counter, WIDTH - MARGIN, HEADING_Y, TITLE, 1);
    [frame.target, frame.achieved, frame.error].forEach((values, at) => this.drawHeatmap(values, at));
    const [x, y] = this.onCurve(frame.point);
    canvas.dot(x, y, 6, this.dotColour);
    frame.stripSdrs.forEach((bits, object) => {
      const colour = this.objectColours[object % this.objectColours.length];
      for (const bit of bits)
        canvas.dot(this.stripX(object), heightIn(STRIP, bit / this.sdrLength), 2, colour);
    });
  }

  private drawHeatmap(values: Float32Array, at: number): void {
    const { left, top, width } = heatmapArea(at);
    const columns = this.playback.names.length;
    const side = width / columns;
    values.forEach((value, cell) => {
      if (Number.isNaN(value)) return;
      const [x, y] = [left + (cell % columns) * side, top + Math.floor(cell / columns) * side];
      this.canvas.fill({ left: x, top: y, width: side, height: side }, this.colourers[at](value));
    });
  }

  private drawLegend({ title, scale: { min, max } }: GridPanel, at: number): void {
    const { canvas } = this;
    const area = heatmapArea(at);
    const { left, width } = area;
    const top = area.top + area.height + BAR.gap;
    canvas.text(`${title} of each pair (bits)`, left, area.top - TITLE, TITLE);
    canvas.outline(area, canvas.colour(COLOURS.wash));
    for (let x = 0; x < width; x++) {
      const colour = this.colourers[at](min + ((max - min) * x) / (width - 1));
      canvas.fill({ left: left + x, top, width: 1, height: BAR.height }, colour);
    }
    for (const share of [0, 0.5, 1]) {
      canvas.text(
        formatNumber(min + (max - min) * share),
        left + width * share,
        top + BAR.height + LABEL,
        LABEL,
        share,
      );
    }
  }

  /** Draws the title, the x axis's name, and a y axis from 0. */
  private drawAxes(area: Area, title: string, xName: string, reach: number, leastStep?: number): void {
    const { canvas } = this;
    const { left, top, width, height } = area;
    canvas.text(title, left - 40, top - 1.5 * TITLE, TITLE);
    canvas.text(xName, left + width / 2, top + height + 2.8 * LABEL, LABEL, 0.5);
    for (const tick of ticksUpTo(reach, leastStep)) {
      const y = heightIn(area, tick / reach);
      canvas.fill(
        { left, top: y, width, height: 1 },
        canvas.colour(tick === 0 ? COLOURS.faint : COLOURS.wash),
      );
      canvas.text(formatNumber(tick), left - 6, y, LABEL, 1);
    }
  }

  private drawCurve(): void {
    const { canvas, playback } = this;
    this.drawAxes(CURVE, 'Mean error (bits)', 'Epoch', this.highestError);
    for (const tick of ticksUpTo(playback.epochs, 1)) {
      const [x, y] = this.onCurve([tick, 0]);
      canvas.text(formatNumber(tick), x, y + 1.2 * LABEL, LABEL, 0.5);
    }
    const points = playback.curve.map((point) => this.onCurve(point));
    points.slice(1).forEach((point, at) => canvas.line(points[at], point, canvas.colour(COLOURS.blue)));
  }

  private drawStripAxes(): void {
    this.drawAxes(STRIP, 'Active bits', 'Object', this.sdrLength, 1);
    const { stripNames } = this.playback;
    const fits = (name: string) =>
      LETTERED.test(name) && letter(name, LABEL).width <= STRIP.width / stripNames.length;
    const labels = stripNames.every(fits) ? stripNames : stripNames.map((_, object) => `#${object + 1}`);
    labels.forEach((label, object) => {
      this.canvas.text(label, this.stripX(object), STRIP.top + STRIP.height + 1.2 * LABEL, LABEL, 0.5);
    });
  }

  private onCurve([epoch, error]: Frame['point']): number[] {
    return [
      CURVE.left + (CURVE.width * epoch) / this.playback.epochs,
      heightIn(CURVE, error / this.highestError),
    ];
  }

  private stripX(object: number): number {
    return STRIP.left + (STRIP.width * (object + 0.5)) / this.playback.stripNames.length;
  }
}

const heightIn = ({ top, height }: Area, share: number) => top + height * (1 - share);

function heatmapArea(at: number): Area {
  return { left: MARGIN + at * HEATMAP.pitch, top: HEATMAP.top, width: HEATMAP.side, height: HEATMAP.side };
}
