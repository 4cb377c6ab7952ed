/** The tile that an arrow, Home or End key leads to from `from`. */
export function neighbour(tiles: readonly HTMLElement[], from: HTMLElement, key: string): HTMLElement | undefined {
  if (key === 'Home' || key === 'End') return tiles.at(key === 'Home' ? 0 : -1);
  if (key === 'ArrowLeft' || key === 'ArrowRight') return tiles[tiles.indexOf(from) + (key === 'ArrowLeft' ? -1 : 1)];
  if (key !== 'ArrowUp' && key !== 'ArrowDown') return undefined;
  // By position on screen, since folders and files have columns of different widths.
  const origin = from.getBoundingClientRect();
  const direction = key === 'ArrowUp' ? -1 : 1;
  const offsets = tiles.map((tile) => {
    const { top, left } = tile.getBoundingClientRect();
    return { tile, ahead: Math.round(top - origin.top) * direction, aside: Math.abs(left - origin.left) };
  });
  return offsets.filter(({ ahead }) => ahead > 0).sort((a, b) => a.ahead - b.ahead || a.aside - b.aside)[0]?.tile;
}
