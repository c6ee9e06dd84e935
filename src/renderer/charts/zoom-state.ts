import type { Span } from '../../views/charts/zoom.ts';

/** The stretch in view. It lives outside React, so that a frame of zooming renders no panel. */
export class Zoom {
  span: Span | undefined;
  readonly #listeners = new Set<() => void>();

  show(span: Span | undefined): void {
    if (span === this.span) return;
    this.span = span;
    for (const listener of this.#listeners) listener();
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };
}

/** The pause that ends a movement. */
const REST_MILLISECONDS = 150;

/** Calls `draw` at most once a frame while the element can be seen, and when a movement ends. Returns what stops it. */
export function followZoom(element: Element, zoom: Zoom, draw: (isMoving: boolean) => void): () => void {
  let [isSeen, frame, rest] = [true, 0, 0];
  const observer = new IntersectionObserver(
    (entries) => (isSeen = entries[entries.length - 1].isIntersecting),
  );
  observer.observe(element);
  function cancel(): void {
    cancelAnimationFrame(frame);
    clearTimeout(rest);
  }
  const unsubscribe = zoom.subscribe(() => {
    // A single step, such as a button's, is no movement.
    const isMoving = rest !== 0;
    cancel();
    frame = requestAnimationFrame(() => {
      if (isSeen) draw(isMoving);
      const isDone = isSeen && !isMoving;
      rest = window.setTimeout(() => {
        rest = 0;
        if (!isDone) draw(false);
      }, REST_MILLISECONDS);
    });
  });
  return () => {
    unsubscribe();
    observer.disconnect();
    cancel();
  };
}

/** Until the pointer is let go, shows what `move` makes of the stretch and the pixels moved right since the press. */
export function followDrag(
  press: Pick<PointerEvent, 'button' | 'clientX' | 'isPrimary'>,
  zoom: Zoom,
  move: (span: Span | undefined, pixels: number) => Span | undefined,
): void {
  if (press.button !== 0 || !press.isPrimary) return;
  const { span } = zoom;
  const released = new AbortController();
  const { signal } = released;
  addEventListener('pointermove', ({ clientX }) => zoom.show(move(span, clientX - press.clientX)), {
    signal,
  });
  // A second finger begins a pinch.
  for (const ending of ['pointerup', 'pointercancel', 'pointerdown'])
    addEventListener(ending, () => released.abort(), { signal, capture: true });
}
