import { FileUp, LoaderCircle } from 'lucide-react';
import { useRef, useState, type ChangeEvent, type ComponentProps, type ReactNode } from 'react';
import { Button } from './Button.tsx';
import { ErrorNotice } from './Notice.tsx';

type FileButtonProps = ComponentProps<typeof Button> &
  Pick<Props, 'multiple' | 'onFiles'> & { accept?: string };

/** A button that opens the system's file picker. */
export function FileButton({ accept, multiple, onFiles, ...button }: FileButtonProps): ReactNode {
  const picker = useRef<HTMLInputElement>(null);
  function take({ target }: ChangeEvent<HTMLInputElement>): void {
    onFiles([...(target.files ?? [])]);
    target.value = '';
  }
  return (
    <>
      <Button {...button} onClick={() => picker.current?.click()} />
      <input ref={picker} type="file" accept={accept} multiple={multiple} hidden onChange={take} />
    </>
  );
}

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
export function FileDrop({ title, multiple, request, actions, onFiles, children }: Props): ReactNode {
  const { isPending, error } = request;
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
        <FileButton disabled={isPending} multiple={multiple} onFiles={onFiles}>
          {multiple ? 'Choose files' : 'Choose a file'}
        </FileButton>
        {actions}
      </div>
      <ErrorNotice error={error} />
    </div>
  );
}
