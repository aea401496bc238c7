/** Every colour that a view may use. The series colours are after Okabe and Ito, so all readers can tell them apart. */
export const COLOURS = {
  blue: '#0072b2',
  orange: '#d98e00',
  green: '#009e73',
  red: '#d55e00',
  sky: '#3fa2dc',
  purple: '#c2639b',
  yellow: '#b5a300',
  /** Text, and the actual values in a chart. */
  ink: '#1f2733',
  muted: '#5d6877',
  /** Axis lines and quiet series. */
  faint: '#aab2bd',
  /** Grid lines, shaded stretches and bits that are off. */
  wash: '#e9ecf0',
  paper: '#ffffff',
} as const;

export const SERIES_COLOURS = [
  COLOURS.blue,
  COLOURS.orange,
  COLOURS.green,
  COLOURS.purple,
  COLOURS.sky,
  COLOURS.red,
  COLOURS.yellow,
  COLOURS.muted,
];

/** What each colour becomes in the dark theme. Any other colour stays as it is. */
export const DARK_COLOURS: Record<string, string> = {
  [COLOURS.blue]: '#4aa3e8',
  [COLOURS.orange]: '#f0b13c',
  [COLOURS.green]: '#2fc39a',
  [COLOURS.red]: '#f47c3c',
  [COLOURS.sky]: '#9ad4f7',
  [COLOURS.purple]: '#dd8fbb',
  [COLOURS.yellow]: '#e3d64a',
  [COLOURS.ink]: '#e3e8ef',
  [COLOURS.muted]: '#9ba6b5',
  [COLOURS.faint]: '#566070',
  [COLOURS.wash]: '#2a303a',
  [COLOURS.paper]: '#1a1e25',
};

/** For heatmaps: low to high (viridis), and negative through zero to positive. */
export const SEQUENTIAL_SCALE = ['#440154', '#3b528b', '#21918c', '#5ec962', '#fde725'];
export const DIVERGING_SCALE = [COLOURS.blue, COLOURS.wash, COLOURS.red];
