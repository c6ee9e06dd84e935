// Equations as outlines, which need no font and no script to be shown.
import { MathJaxTexFont } from '@mathjax/mathjax-tex-font/js/svg.js';
import { liteAdaptor } from '@mathjax/src/js/adaptors/liteAdaptor.js';
import type { LiteElement } from '@mathjax/src/js/adaptors/lite/Element.js';
import { RegisterHTMLHandler } from '@mathjax/src/js/handlers/html.js';
import { TeX } from '@mathjax/src/js/input/tex.js';
import '@mathjax/src/js/input/tex/ams/AmsConfiguration.js';
import '@mathjax/src/js/input/tex/base/BaseConfiguration.js';
import '@mathjax/src/js/input/tex/boldsymbol/BoldsymbolConfiguration.js';
import '@mathjax/src/js/input/tex/textmacros/TextMacrosConfiguration.js';
import { mathjax } from '@mathjax/src/js/mathjax.js';
import { SVG } from '@mathjax/src/js/output/svg.js';
import { palettes } from '../views/charts/palette.ts';

export interface Typeset {
  svg: string;
  /** Sizes are in the unit of the font size that was asked for. */
  width: number;
  height: number;
}

const UNITS_PER_EM = 1000;

const adaptor = liteAdaptor();
RegisterHTMLHandler(adaptor);
const typesetter = mathjax.document('', {
  InputJax: new TeX({
    packages: ['base', 'ams', 'boldsymbol', 'textmacros'],
    formatError(_: unknown, error: { message: string }) {
      throw new Error(error.message);
    },
  }),
  OutputJax: new SVG({ fontData: MathJaxTexFont, fontCache: 'none', linebreaks: { inline: false } }),
});

/** Returns nothing if the source is not TeX that can be set. The caller then shows the source itself. */
export function typeset(source: string, fontSize: number): Typeset | undefined {
  let picture: LiteElement;
  try {
    picture = adaptor.firstChild(typesetter.convert(source, { display: false })) as LiteElement;
  } catch {
    return undefined;
  }
  const viewBox: string = adaptor.getAttribute(picture, 'viewBox') ?? '';
  const [, , width, height] = viewBox.split(' ').map((units) => (Number(units) * fontSize) / UNITS_PER_EM);
  const outlines = adaptor
    .serializeXML(adaptor.lastChild(picture) as LiteElement)
    .replace(/ data-[\w-]+="[^"]*"/g, '')
    .replaceAll('"currentColor"', `"${palettes.light.text}"`);
  // A character without an outline would be left to a font that may lack it too.
  if (!(width > 0) || outlines.includes('<text')) return undefined;
  const size = `width="${width.toFixed(1)}" height="${height.toFixed(1)}" viewBox="${viewBox}"`;
  return { svg: `<svg xmlns="http://www.w3.org/2000/svg" ${size}>${outlines}</svg>`, width, height };
}
