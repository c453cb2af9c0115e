import type { ComponentChildren } from 'preact';

interface Props {
  onClick: () => unknown;
  children: ComponentChildren;
  id?: string;
  class?: string;
  hidden?: boolean;
  /** It does nothing for now. Unlike a disabled button, it keeps the focus. */
  isWaiting?: boolean;
  'aria-label'?: string;
  'aria-pressed'?: boolean;
  'aria-controls'?: string;
  'aria-expanded'?: boolean;
}

export const Button = ({ class: style = '', isWaiting, onClick, ...rest }: Props) => (
  <button
    type="button"
    class={`button is-small ${style}`}
    aria-disabled={isWaiting || undefined}
    onClick={() => isWaiting || onClick()}
    {...rest}
  />
);
