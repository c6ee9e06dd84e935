import { Play } from 'lucide-react';
import type { ReactNode } from 'react';
import { optionsAtFault } from '../api/client.ts';
import { Button } from '../ui/Button.tsx';
import { CommandText } from '../ui/CommandLine.tsx';
import { Notice } from '../ui/Notice.tsx';

/** Why work cannot start, with the keys of the options that would mend it. */
export interface Fault {
  message: string;
  options?: string[];
}

/** The refusal that the server foresees for a draft, or else the error of a request that failed. */
export function faultOf(
  foreseen: { error?: string; optionsAtFault?: string[] } | undefined,
  error: Error | null,
): Fault | undefined {
  if (foreseen?.error !== undefined) return { message: foreseen.error, options: foreseen.optionsAtFault };
  return error ? { message: error.message, options: optionsAtFault(error) } : undefined;
}

interface Props {
  fault: Fault | undefined;
  disabled: boolean;
  commandLine?: string;
  /** The button's text. */
  children: ReactNode;
}

/** The end of a form that starts work: what is wrong, the button, and the command that would do the same. */
export function Launcher({ fault, disabled, commandLine, children }: Props): ReactNode {
  return (
    <>
      {fault && <Notice tone="bad">{fault.message}</Notice>}
      <Button type="submit" variant="primary" icon={Play} disabled={disabled}>
        {children}
      </Button>
      {commandLine && (
        <div className="muted">
          <CommandText command={commandLine} />
        </div>
      )}
    </>
  );
}
