/** The colours and font of a chart. Hues follow Okabe and Ito (2008), which colour-blind readers can tell apart. */
export interface Palette {
  font: string;
  background: string;
  text: string;
  muted: string;
  gridLine: string;
  axisLine: string;
  /** For context that should stay behind the subject, such as raw returns or a prior. */
  context: string;
  series: string[];
  /** From -1 through 0 to 1. Text stays legible on all of it. */
  diverging: string[];
}

const font = "'Inter Variable', system-ui, sans-serif";

export const palettes = {
  light: {
    font,
    background: '#ffffff',
    text: '#1a2230',
    muted: '#566173',
    gridLine: '#eceff3',
    axisLine: '#bcc4cf',
    context: '#6b778a',
    series: ['#0a69b0', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#7a7000', '#1a2230'],
    diverging: ['#e8853a', '#f7cda6', '#f7f8fa', '#b3d4ee', '#3f93d6'],
  },
  dark: {
    font,
    background: '#171c24',
    text: '#e4e8ee',
    muted: '#9ba6b6',
    gridLine: '#232a35',
    axisLine: '#465162',
    context: '#939eb0',
    series: ['#62b0f0', '#f0b13c', '#2fc49c', '#dd8fbb', '#3d7fd0', '#f07a35', '#f0e442', '#e4e8ee'],
    diverging: ['#ad5212', '#553520', '#1b212b', '#1c3c5c', '#2272c0'],
  },
} satisfies Record<string, Palette>;

/** A place in the palette's series, or the context grey. */
export type Colour = number | 'context';

export function colourOf(palette: Palette, colour: Colour): string {
  return colour === 'context' ? palette.context : palette.series[colour % palette.series.length];
}
