import {
  autoUpdate,
  flip,
  FloatingFocusManager,
  offset,
  useClick,
  useDismiss,
  useFloating,
  useInteractions,
  useListNavigation,
  useRole,
} from '@floating-ui/react';
import { useRef, useState, type ComponentProps, type ReactNode } from 'react';
import { Button } from './Button.tsx';

interface Props extends ComponentProps<typeof Button> {
  items: { label: string; action(): void }[];
}

/** A button that opens a list of actions. */
export function Menu({ items, ...button }: Props): ReactNode {
  const [open, setOpen] = useState(false);
  const [activeIndex, setActiveIndex] = useState<number | null>(null);
  const listRef = useRef<(HTMLElement | null)[]>([]);
  const {
    refs: { setReference, setFloating },
    floatingStyles,
    context,
  } = useFloating({
    open,
    onOpenChange: setOpen,
    placement: 'bottom-end',
    strategy: 'fixed',
    middleware: [offset(4), flip()],
    whileElementsMounted: autoUpdate,
  });
  const { getReferenceProps, getFloatingProps, getItemProps } = useInteractions([
    useClick(context),
    useDismiss(context),
    useRole(context, { role: 'menu' }),
    useListNavigation(context, { listRef, activeIndex, onNavigate: setActiveIndex, loop: true }),
  ]);
  return (
    <>
      <Button {...button} ref={setReference} {...getReferenceProps()} />
      {open && (
        <FloatingFocusManager context={context} modal={false}>
          <div className="popover menu" ref={setFloating} style={floatingStyles} {...getFloatingProps()}>
            {items.map(({ label, action }, index) => (
              <button
                key={label}
                type="button"
                role="menuitem"
                tabIndex={index === activeIndex ? 0 : -1}
                ref={(node) => void (listRef.current[index] = node)}
                {...getItemProps({
                  onClick() {
                    setOpen(false);
                    action();
                  },
                })}
              >
                {label}
              </button>
            ))}
          </div>
        </FloatingFocusManager>
      )}
    </>
  );
}
