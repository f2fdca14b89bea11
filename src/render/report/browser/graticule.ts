import { element } from './dom.js';

const STEPS = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30];
const MOST_LINES = 8;

function multiplesBetween(from: number, to: number): number[] {
  const step = STEPS.find((candidate) => (to - from) / candidate <= MOST_LINES) ?? 60;
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, index) =>
    Number(((first + index) * step).toFixed(3)),
  );
}

/** Parallels and meridians, labelled at the left and the top edge. They are drawn anew for each view. */
export function addGraticule(map: L.Map, renderer: L.Renderer): void {
  const group = L.layerGroup().addTo(map);
  const draw = (): void => {
    const bounds = map.getBounds();
    const [west, south, east, north] = [
      bounds.getWest(),
      Math.max(-85, bounds.getSouth()),
      bounds.getEast(),
      Math.min(85, bounds.getNorth()),
    ];
    const line = (from: L.LatLngTuple, to: L.LatLngTuple, degrees: number, sides: string): void => {
      const html = element('span', `${Math.abs(degrees)}°${degrees === 0 ? '' : sides[Number(degrees < 0)]}`);
      L.polyline([from, to], { renderer, color: '#64748b', weight: 0.5, opacity: 0.5, interactive: false }).addTo(
        group,
      );
      L.marker(from, {
        icon: L.divIcon({ html, className: 'degrees', iconAnchor: [-3, 0] }),
        interactive: false,
        keyboard: false,
      }).addTo(group);
    };
    group.clearLayers();
    for (const lat of multiplesBetween(south, north)) line([lat, west], [lat, east], lat, 'NS');
    for (const lon of multiplesBetween(Math.max(-180, west), Math.min(180, east)))
      line([north, lon], [south, lon], lon, 'EW');
  };
  map.on('moveend', draw);
  draw();
}
