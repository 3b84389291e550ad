// The common national datums. Shifts are the EPSG dataset's Helmert parameters to WGS 84, in PROJ's sign
// convention, and are good to a few metres. They replace epsg-index's own, which name grid files that proj4
// lacks, or have their rotations in another convention.

export interface Datum {
  /** The EPSG code of its geographic system. */
  code: number
  /** Fits the datum's name in a .prj file, in lower case with only its letters and digits. */
  pattern: RegExp
  shift: string
  /** Its usual grids, to recognise those that a .prj file describes without a code. */
  grids: number[]
}

const range = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, i) => first + i)
const datum = (code: number, pattern: RegExp, shift: string, ...grids: (number | number[])[]): Datum => ({
  code,
  pattern,
  shift,
  grids: grids.flat(),
})
export const NONE = '0,0,0'

/** NAD27, ED50, S-JTSK, Tokyo, AGD66, Monte Mario and Pulkovo 1942: one shift can miss by 10 m in parts of them. */
export const isRough = ({ code }: Datum): boolean => [4267, 4230, 4156, 4301, 4202, 4265, 4284].includes(code)

const ISRAEL = '23.772,17.49,17.859,-0.3132,-1.85274,1.67299,-5.4262'

export const DATUMS: Datum[] = [
  datum(4326, /wgs(19)?84|worldgeodeticsystem1984/, NONE, range(32601, 32660), range(32701, 32760)),
  datum(
    4258,
    /etrs(19)?89|europeanterrestrialreferencesystem1989|euref/,
    NONE,
    range(25828, 25837),
    4647,
    5650,
    3035,
    3067,
    3763,
    3812,
  ),
  datum(6318, /nad(19)?832011|nad83nationalspatialreferencesystem2011/, NONE, range(6330, 6348), 6350),
  datum(4617, /(northamerican1983|nad83)(csrs|canadian)/, NONE, range(2955, 2962), range(3154, 3160)),
  datum(4269, /northamerican(datum)?1983$|nad83$/, NONE, range(26901, 26923), 5070),
  datum(4267, /northamerican(datum)?1927|nad27/, '-8,160,176', range(26701, 26722)),
  datum(4283, /gda(19)?94|geocentricdatumofaustralia1994/, NONE, range(28348, 28358), 3577),
  datum(7844, /gda2020|geocentricdatumofaustralia2020/, NONE, range(7846, 7859)),
  datum(
    4203,
    /australian(geodeticdatum)?1984/,
    '-117.763,-51.51,139.061,0.292,0.443,0.277,-0.191',
    range(20349, 20356),
  ),
  datum(4167, /nzgd2000|newzealandgeodeticdatum2000/, NONE, 2193),
  datum(4272, /newzealand(geodeticdatum)?1949/, '59.47,-5.04,187.44,0.47,-0.1,1.024,-4.5993', 27200),
  datum(4674, /sirgas2000|sistemadereferenciageocentricoparalasamericas2000/, NONE, range(31965, 31985)),
  datum(4171, /rgf(19)?93|reseaugeodesiquefrancais1993/, NONE, 2154, range(3942, 3950)),
  datum(
    4277,
    /osgb(19)?36|ordnancesurveyofgreatbritain1936/,
    '446.448,-125.157,542.06,0.15,0.247,0.842,-20.489',
    27700,
  ),
  datum(4173, /irenet95/, NONE, 2157),
  datum(4299, /tm65/, '482.5,-130.6,564.6,-1.042,-0.214,-0.631,8.15', 29902),
  datum(4300, /tm75|geodeticdatumof1965/, '482.5,-130.6,564.6,-1.042,-0.214,-0.631,8.15', 29903),
  datum(
    4314,
    /deutscheshauptdreiecksnetz|dhdn/,
    '598.1,73.7,418.2,0.202,0.045,-2.455,6.7',
    range(31466, 31469),
  ),
  datum(
    4312,
    /^d?mgi$|militargeographischeinstitut$/,
    '577.326,90.129,463.919,5.137,1.474,5.297,2.4232',
    range(31254, 31259),
    31287,
  ),
  datum(4150, /ch1903plus/, '674.374,15.056,405.346', 2056),
  datum(4149, /ch1903$/, '674.374,15.056,405.346', 21781),
  datum(4289, /amersfoort/, '565.4171,50.3319,465.5524,-0.398957,0.343988,-1.87740,4.0725', 28992),
  datum(4313, /belge1972/, '-106.8686,52.2978,-103.7239,0.3366,-0.457,1.8422,-1.2747', 31370),
  datum(
    4181,
    /luxembourg(1930|referenceframe)|luref/,
    '-189.6806,18.3463,-42.7695,-0.33746,-3.09264,2.53861,0.4598',
    2169,
  ),
  datum(4265, /montemario$/, '-104.1,-49.1,-9.9,0.971,-2.917,0.714,-11.68', 3003, 3004),
  datum(4230, /european(datum)?1950$/, '-87,-98,-121', range(23028, 23038)),
  datum(4619, /sweref99/, NONE, range(3006, 3018)),
  datum(
    4124,
    /rt(19)?90|riketskoordinatsystem1990/,
    '414.1,41.3,603.1,-0.855,2.141,-7.023,0',
    range(3019, 3024),
  ),
  datum(4156, /sjtsk$|unifiedtrigonometricalcadastralnetwork$/, '589,76,480', 5514),
  datum(4237, /hungarian(datum)?1972/, '52.17,-71.82,-14.9', 23700),
  datum(4284, /pulkovo1942$/, '23.57,-140.95,-79.8,0,0.35,0.79,-0.22', range(28404, 28432)),
  datum(4611, /hongkong1980/, '-162.619,-276.959,-161.764,0.067753,-2.243648,-1.158828,-1.094246', 2326),
  datum(6668, /jgd2011|japanesegeodeticdatum2011/, NONE, range(6669, 6692)),
  datum(4121, /ggrs(19)?87|greekgeodeticreferencesystem1987/, '-199.87,74.79,246.62', 2100),
  datum(4141, /israel(1993)?$/, ISRAEL, 2039),
  datum(6990, /ig0512intermediate/, ISRAEL, 6991),
  datum(4756, /vietnam2000|vn2000/, '-191.904,-39.303,-111.45,0.00929,-0.01975,0.00427,0.2529', 3405, 3406),
  datum(
    4807,
    /(ntf|nouvelletriangulationfrancaise)paris$/,
    '-168,-60,320',
    range(27561, 27564),
    range(27571, 27574),
  ),
  datum(4275, /^d?ntf$|nouvelletriangulationfrancaise$/, '-168,-60,320'),
  datum(
    4123,
    /kkj$|kartastokoordinaattijarjestelma/,
    '-96.062,-82.428,-121.753,4.801,0.345,-1.376,1.496',
    range(2391, 2394),
  ),
  datum(4301, /tokyo$/, '-146.414,507.337,680.507', range(30161, 30179)),
  datum(4202, /australian(geodeticdatum)?1966/, '-127.8,-52.3,152.9', range(20249, 20256)),
  datum(4490, /china2000/, NONE, range(4534, 4554)),
]

export function datumNamed(name: string): Datum | undefined {
  const plain = name
    .toLowerCase()
    .replace('+', 'plus')
    .replace(/[^a-z\d]/g, '')
  return DATUMS.find(({ pattern }) => pattern.test(plain))
}
