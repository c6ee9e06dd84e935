import {
  autoUpdate,
  flip,
  FloatingPortal,
  offset,
  safePolygon,
  shift,
  useDismiss,
  useFloating,
  useFocus,
  useHover,
  useInteractions,
  useRole,
} from '@floating-ui/react';
import { useState, type ReactNode } from 'react';

interface Props {
  explanation: string;
  /** Names a trigger that is only an icon. */
  label?: string;
  children: ReactNode;
}

/** A term that explains itself on hover and on keyboard focus. */
export function Explained({ explanation, label, children }: Props): ReactNode {
  const [open, setOpen] = useState(false);
  const {
    refs: { setReference, setFloating },
    floatingStyles,
    context,
  } = useFloating({
    open,
    onOpenChange: setOpen,
    placement: 'top',
    middleware: [offset(6), flip(), shift({ padding: 8 })],
    whileElementsMounted: autoUpdate,
  });
  const { getReferenceProps, getFloatingProps } = useInteractions([
    useHover(context, { delay: { open: 120 }, handleClose: safePolygon() }),
    useFocus(context),
    useDismiss(context),
    useRole(context, { role: 'tooltip' }),
  ]);
  return (
    <>
      <button
        type="button"
        className="explained"
        aria-label={label}
        ref={setReference}
        {...getReferenceProps()}
      >
        {children}
      </button>
      {open && (
        <FloatingPortal root={document.querySelector<HTMLElement>('dialog[open]') ?? undefined}>
          <div className="popover" ref={setFloating} style={floatingStyles} {...getFloatingProps()}>
            {explanation}
          </div>
        </FloatingPortal>
      )}
    </>
  );
}
