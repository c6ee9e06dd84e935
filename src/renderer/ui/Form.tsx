import type { ReactNode } from 'react';

interface Props {
  className?: string;
  /** Is told the name of the button that was pressed, if it has one. */
  onSubmit(button?: string): void;
  children: ReactNode;
}

/** A form that stays on the page when it is sent. */
export function Form({ className, onSubmit, children }: Props): ReactNode {
  return (
    <form
      className={className}
      onSubmit={(event) => {
        event.preventDefault();
        onSubmit(event.nativeEvent.submitter?.getAttribute('name') ?? undefined);
      }}
    >
      {children}
    </form>
  );
}
