import { Check, Copy } from 'lucide-react';
import { useMutation } from '@tanstack/react-query';
import { useRef, type ReactNode, type Ref } from 'react';
import { Button } from './Button.tsx';
import { Panel } from './Panel.tsx';

/** Lines break between words, never at a flag's hyphens. */
export function CommandText({ command, ref }: { command: string; ref?: Ref<HTMLPreElement> }): ReactNode {
  return (
    <pre className="command" ref={ref}>
      {command.split(/( )/).map((part, index) => (part === ' ' ? part : <span key={index}>{part}</span>))}
    </pre>
  );
}

export function CommandLine({ command }: { command: string }): ReactNode {
  const text = useRef<HTMLPreElement>(null);
  const copy = useMutation({
    async mutationFn() {
      try {
        await navigator.clipboard.writeText(command);
      } catch {
        // The desktop shell denies every permission, the clipboard's too; copying a selection needs none.
        if (text.current) getSelection()?.selectAllChildren(text.current);
        if (!document.execCommand('copy')) throw new Error('Press Ctrl+C to copy');
      }
    },
  });
  return (
    <Panel
      title="Command line"
      subtitle="Repeats this run exactly"
      actions={
        <Button
          variant="quiet"
          icon={copy.isSuccess ? Check : Copy}
          onClick={() => copy.mutate()}
          onBlur={copy.reset}
        >
          {copy.error?.message ?? (copy.isSuccess ? 'Copied' : 'Copy')}
        </Button>
      }
    >
      <CommandText command={command} ref={text} />
    </Panel>
  );
}
