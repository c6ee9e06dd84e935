import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';

interface Props extends ComponentProps<'button'> {
  variant?: 'primary' | 'danger' | 'quiet';
  icon?: LucideIcon;
}

export function Button({ variant, icon: Icon, children, ...rest }: Props): ReactNode {
  return (
    <button type="button" className={`button ${variant ?? ''}`} title={rest['aria-label']} {...rest}>
      {Icon && <Icon aria-hidden />}
      {children}
    </button>
  );
}
