// The stretch of sea on the screen, in Web Mercator degrees: a centre (x, y) and a width.
import { clamp } from "./page.js";

const RAD = Math.PI / 180, EDGE = 165; // just short of 84° of latitude
export const northing = (lat) => Math.asinh(Math.tan(clamp(lat, -85, 85) * RAD)) / RAD;
export const latitude = (y) => Math.atan(Math.sinh(y * RAD)) / RAD;

export class View {
  // `shape` is the screen's height over its width.
  constructor(x, y, width, shape) {
    this.shape = shape;
    this.width = clamp(width, 0.5, Math.min(358, (2 * EDGE) / shape));
    const half = (this.width * shape) / 2;
    this.x = x - 360 * Math.round(x / 360);
    this.y = clamp(y, half - EDGE, EDGE - half);
    const edges = [latitude(this.y - half), this.x - this.width / 2, latitude(this.y + half), this.x + this.width / 2];
    this.area = edges.map((edge) => edge.toFixed(3)).join();
  }

  // The whole voyage; with no plan, the whole forecast.
  static fitting({ plan, forecast }, shape) {
    const lats = plan?.track.map((row) => row[1]), lons = plan?.track.map((row) => row[2]);
    const [south, west, north, east] = plan
      ? [Math.min(...lats), Math.min(...lons), Math.max(...lats), Math.max(...lons)]
      : forecast.bounds;
    const low = northing(Math.max(south, -75)), high = northing(Math.min(north, 80));
    const width = Math.max(east - west, (high - low) / shape, 1) * (plan ? 1.45 : 1);
    return new View((west + east) / 2, (low + high) / 2, width, shape);
  }

  moved({ x = this.x, y = this.y, width = this.width, shape = this.shape }) {
    return new View(x, y, width, shape);
  }

  // Between places and the pixels of a canvas, which the view covers.
  on(width, height) {
    const scale = Math.max(width / this.width, height / (this.width * this.shape));
    return {
      scale,
      near: (lon) => lon - 360 * Math.round((lon - this.x) / 360),
      pixel: (lat, lon) => [width / 2 + (lon - this.x) * scale, height / 2 - (northing(lat) - this.y) * scale],
      place: (x, y) => ({ lat: latitude(this.y - (y - height / 2) / scale), lon: this.x + (x - width / 2) / scale }),
    };
  }
}
