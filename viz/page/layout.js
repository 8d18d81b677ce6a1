// Where registers and edges go. A register's spot depends only on how many there are, so it holds
// still while the tree grows.

/** @typedef {{x: number, y: number}} Point */

/**
 * @typedef {object} Layout
 * @property {number} width
 * @property {number} height
 * @property {(register: number) => Point} spot
 * @property {(register: number) => Point} tagSpot where the processes that cover it are named
 * @property {(a: number, b: number) => Point} bend the control point of the edge between two
 */

const MOST_ON_A_RING = 16;

/** @type {(a: Point, b: Point, share: number) => Point} */
function between(a, b, share) {
    return { x: a.x + (b.x - a.x) * share, y: a.y + (b.y - a.y) * share };
}

/** @type {(count: number) => Layout} */
function ringLayout(count) {
    const scale = Math.max(1, count / 9);
    const [width, height] = [330 * scale, 236 * scale];
    const centre = { x: width / 2, y: height / 2 };
    /** @type {(register: number, outwards: number) => Point} */
    const onRing = (register, outwards) => {
        const first = count === 2 ? -Math.PI : -Math.PI / 2 - Math.PI / count;
        const angle = first + (2 * Math.PI * register) / count;
        return {
            x: centre.x + (centre.x - 54) * Math.cos(angle),
            y: centre.y + (centre.y - 36) * Math.sin(angle) +
                (Math.sin(angle) > 0.01 ? outwards : -outwards),
        };
    };
    /** @param {number} register */
    const spot = (register) => onRing(register, 0);
    return {
        width,
        height,
        spot,
        tagSpot(register) {
            const { x, y } = onRing(register, 24);
            return { x: x + (count > 4 ? (x - centre.x) * 0.14 : 0), y };
        },
        // On a crowded ring, neighbours have no room for a label between them.
        bend: (a, b) => between(between(spot(a), spot(b), 0.5), centre, count > 6 ? 0.6 : 0),
    };
}

/**
 * Rows that run to and fro, so that consecutive registers are neighbours.
 * @type {(count: number) => Layout}
 */
function gridLayout(count) {
    const [across, down] = [92, 72];
    const columns = Math.ceil(Math.sqrt(count * 1.1));
    /** @param {number} register */
    const spot = (register) => {
        const row = Math.floor(register / columns);
        const column = row % 2 === 0 ? register % columns : columns - 1 - (register % columns);
        return { x: (column + 0.5) * across, y: (row + 0.5) * down };
    };
    return {
        width: columns * across,
        height: Math.ceil(count / columns) * down,
        spot,
        tagSpot: (register) => ({ x: spot(register).x, y: spot(register).y - 24 }),
        bend(a, b) {
            const [from, to] = [spot(a), spot(b)];
            const { x, y } = between(from, to, 0.5);
            const length = Math.hypot(to.x - from.x, to.y - from.y);
            const aside = length > across ? 50 / length : 0;
            return { x: x + (to.y - from.y) * aside, y: y - (to.x - from.x) * aside };
        },
    };
}

/** @param {number} registers */
export function layOut(registers) {
    return registers > MOST_ON_A_RING ? gridLayout(registers) : ringLayout(registers);
}

/**
 * The curve of an edge, stopping short of both registers, and the spot for its label.
 * @type {(layout: Layout, from: number, to: number) => {path: string, label: Point, tip: string}}
 */
export function edgeShape(layout, from, to) {
    const bend = layout.bend(from, to);
    const [tail, head] = [from, to].map((register) => {
        const spot = layout.spot(register);
        const [dx, dy] = [Math.abs(bend.x - spot.x), Math.abs(bend.y - spot.y)];
        return between(spot, bend, Math.min(20 / dx, 15 / dy));
    });
    const share = from < to ? 0.46 : 0.54;
    const degrees = (Math.atan2(head.y - bend.y, head.x - bend.x) * 180) / Math.PI;
    return {
        path: `M${tail.x} ${tail.y}Q${bend.x} ${bend.y} ${head.x} ${head.y}`,
        label: between(between(tail, bend, share), between(bend, head, share), share),
        tip: `translate(${head.x} ${head.y}) rotate(${degrees})`,
    };
}
