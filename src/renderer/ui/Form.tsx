import { createContext, use, useEffect, useRef, type ReactNode } from 'react';

const OptionsAtFault = createContext<string[]>([]);

/** Whether the error that the surrounding form shows names this option. */
export function useIsAtFault(option: string | undefined): boolean {
  const options = use(OptionsAtFault);
  return option !== undefined && options.includes(option);
}

interface Props {
  className?: string;
  /** The keys of the options that an error names. Their fields are marked, and unfolded if they are hidden. */
  atFault?: string[];
  /** Is told the name of the button that was pressed, if it has one. */
  onSubmit(button?: string): void;
  children: ReactNode;
}

/** A form that stays on the page when it is sent. */
export function Form({ className, atFault = [], onSubmit, children }: Props): ReactNode {
  const form = useRef<HTMLFormElement>(null);
  const faultKeys = atFault.join();
  useEffect(() => {
    for (const section of form.current?.querySelectorAll('details:has([aria-invalid="true"])') ?? [])
      section.setAttribute('open', '');
  }, [faultKeys]);
  return (
    <form
      ref={form}
      className={className}
      onSubmit={(event) => {
        event.preventDefault();
        onSubmit(event.nativeEvent.submitter?.getAttribute('name') ?? undefined);
      }}
    >
      <OptionsAtFault value={atFault}>{children}</OptionsAtFault>
    </form>
  );
}
