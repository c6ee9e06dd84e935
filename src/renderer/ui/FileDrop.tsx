import { FileUp, LoaderCircle } from 'lucide-react';
import { useRef, useState, type ReactNode } from 'react';
import { Button } from './Button.tsx';
import { ErrorNotice } from './Notice.tsx';

interface Props {
  title: string;
  multiple?: boolean;
  /** What became of the last files. */
  request: { isPending: boolean; error: Error | null };
  /** Beside the button that picks files. */
  actions?: ReactNode;
  onFiles(files: File[]): void;
  /** Says which files will do. */
  children: ReactNode;
}

/** Takes files that are dropped on it or picked. */
export function FileDrop({
  title,
  multiple,
  request: { isPending, error },
  actions,
  onFiles,
  children,
}: Props): ReactNode {
  const picker = useRef<HTMLInputElement>(null);
  const [isOver, setOver] = useState(false);
  return (
    <div
      className={isOver ? 'drop-zone over' : 'drop-zone'}
      onDragOver={() => setOver(true)}
      onDragLeave={() => setOver(false)}
      onDrop={(event) => {
        setOver(false);
        onFiles([...event.dataTransfer.files]);
      }}
    >
      {isPending ? <LoaderCircle className="spinner" aria-hidden /> : <FileUp aria-hidden />}
      <h2>{isPending ? 'Loading…' : title}</h2>
      <p className="muted">{children}</p>
      <div className="row">
        <Button disabled={isPending} onClick={() => picker.current?.click()}>
          {multiple ? 'Choose files' : 'Choose a file'}
        </Button>
        {actions}
      </div>
      <input
        ref={picker}
        type="file"
        multiple={multiple}
        hidden
        onChange={({ target }) => {
          onFiles([...(target.files ?? [])]);
          target.value = '';
        }}
      />
      <ErrorNotice error={error} />
    </div>
  );
}
