const PATHS = {
  check: 'M5 12.5l4.5 4.5L19 7.5',
  close: 'M6 6l12 12M18 6L6 18',
  copy: 'M9 9h11v11H9zM5 15H4V4h11v1',
  delete: 'M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13M10 11v5M14 11v5',
  download: 'M12 4v11M7 11l5 5l5-5M5 20h14',
  folder: 'M3 5.5h6l2.5 3H21V19H3z',
  home: 'M4 4h7v7H4zM13 4h7v7h-7zM4 13h7v7H4zM13 13h7v7h-7z',
  left: 'M14.5 6l-6 6l6 6',
  menu: 'M4 7h16M4 12h16M4 17h16',
  move: 'M3 5.5h6l2.5 3H21V19H3zM9 14h6M13 11.5l2.5 2.5l-2.5 2.5',
  newFolder: 'M3 5.5h6l2.5 3H21V19H3zM9.5 14h5M12 11.5v5',
  picture: 'M4 4h16v16H4zM4 17l5-6l4 5l3-3l4 4M15.5 8.5h.01',
  rename: 'M4 20l1-4L16 5l3 3L8 19zM14 7l3 3',
  right: 'M9.5 6l6 6l-6 6',
  search: 'M17 10.5a6.5 6.5 0 1 1-13 0a6.5 6.5 0 0 1 13 0M15.5 15.5L20 20',
  upload: 'M12 16V5M7 9l5-5l5 5M5 20h14',
  warning: 'M12 4l9 16H3zM12 10v4M12 17h.01',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }) {
  return (
    <svg class={`icon icon-${name}`} viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
