/** Keeps the focus in a place that can be seen, whatever is taken off the screen. */

/** The element that had the focus last, and the parts of the panel that it was in, from the inside out. */
let last: { element: HTMLElement; parts: HTMLElement[] } | undefined;

const PARTS = ['dialog', '#status > *', '#status', '#details'];

addEventListener('focusin', ({ target }) => {
  const element = target as HTMLElement;
  last = { element, parts: PARTS.flatMap((part) => element.closest<HTMLElement>(part) ?? []) };
});

/** None of these places does anything on Enter, but for a dialog's button that closes it. */
function nextPlace(parts: HTMLElement[]): HTMLElement | undefined {
  const within = parts.map((part) =>
    part.matches('dialog, #status') ? part.querySelector<HTMLElement>('.close, .notification[tabindex]') : part,
  );
  const others = ['#details', '#heading', '#welcome a'].map((place) => document.querySelector<HTMLElement>(place));
  return [...within, ...others].find((place) => place?.checkVisibility({ visibilityProperty: true })) ?? undefined;
}

function rescueFocus(): void {
  if (!last || last.element.checkVisibility({ visibilityProperty: true })) return;
  if ([document.body, last.element].includes(document.activeElement as HTMLElement))
    nextPlace(last.parts)?.focus({ preventScroll: true });
}

export function keepFocus(): void {
  // A part that places the focus by itself has done so by the next frame.
  new MutationObserver(() => requestAnimationFrame(rescueFocus)).observe(document.body, {
    childList: true,
    subtree: true,
    attributeFilter: ['class', 'hidden', 'open'],
  });
  // A key that is held would go on to press whatever gets the focus next.
  addEventListener(
    'keydown',
    (event) => event.repeat && event.key === 'Enter' && !event.shiftKey && event.preventDefault(),
    {
      capture: true,
    },
  );
}
