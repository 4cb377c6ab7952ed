import { Icon, type IconName } from './icon';

interface Props {
  label: string;
  icon?: IconName;
  /** `bare` shows only the icon, and `shrinks` does so on a phone. */
  look?: string;
  submit?: boolean;
  disabled?: boolean;
  autofocus?: boolean;
  onClick?: () => void;
}

export function Button({ label, icon, look = '', submit, ...rest }: Props) {
  return (
    <button
      type={submit ? 'submit' : 'button'}
      class={`button ${look}`}
      title={look.includes('bare') ? label : undefined}
      {...rest}
    >
      {icon && <Icon name={icon} />}
      <span>{label}</span>
    </button>
  );
}
