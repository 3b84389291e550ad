// What a column's or a variable's name says that it holds, in the languages of the common gauge networks.
import type { Quantity } from '../../solver/index.ts'

export type Role =
  Quantity | 'time' | 'x' | 'y' | 'longitude' | 'latitude' | 'label' | 'chainage' | 'offset' | 'flag'

/** The first that fits wins. Patterns are for text that `plainName` has been through. */
const ROLES: [Role, RegExp][] = [
  [
    'flag',
    /\b(cd|code|flag|quality|qualite|status|statut|grade|agency|site no|accuracy|error|area)\b|status$/,
  ],
  ['friction', /\b(friction|frottement|manning|strickler|nikuradse|roughness|rauheit|rugosite)/],
  ['intensity', /\b(rain(fall)?|precip\w*|pluie|niederschlag\w*|regen|lluvia|intensity|infiltration)\b/],
  ['direction', /\b(direction|dir|windrichtung|bearing)\b/],
  ['opening', /\b(opening|ouverture|offnung)\b/],
  ['qx', /^(qx|hu|flowrate along x|debit suivant x|unit discharge x)$/],
  ['qy', /^(qy|hv|flowrate along y|debit suivant y|unit discharge y)$/],
  ['u', /^(u|vx|(velocity|vitesse) [ux]|[ux] velocity)$/],
  ['v', /^(v|vy|(velocity|vitesse) [vy]|[vy] velocity)$/],
  ['speed', /\b(speed|velocity|vitesse|geschwindigkeit)\b/],
  ['longitude', /^((decimal|dec) )?(lon|long|lng|longitude|longitud)( (dd|deg|wgs ?84))?$/],
  ['latitude', /^((decimal|dec) )?(lat|latitude|latitud)( (dd|deg|wgs ?84))?$/],
  [
    'x',
    /^((point|pos|coord|utm) ?)?(x|e|east|easting|eastings|ost|ostwert|rechtswert|rw|este)( ?(coord\w*|koord\w*|utm|pos\w*))?$/,
  ],
  [
    'y',
    /^((point|pos|coord|utm) ?)?(y|north|northing|northings|nord|nordwert|hochwert|hw|norte)( ?(coord\w*|koord\w*|utm|pos\w*))?$/,
  ],
  [
    'time',
    /^(t|dt|tm|sec(?!t)\w*|min(ute)?s?|hours?|hrs?|days?|year|month)$|\b(time|date|datum|zeit|uhrzeit|temps|heure|fecha|hora|tiempo|tijd|elapsed)|^data$| (dt|tm)$/,
  ],
  ['depth', /\b(depth|hauteur d eau|profondeur|profundidad|sounding|diepte)\b|tiefe\b|^h eau$/],
  [
    'discharge',
    /^q( ?(\d+|in|out))?$|\b(discharge|(in|out|stream)?flow(rate)?|debit|caudal|portata|pretok|prutok|przeplyw|debiet|afvoer|vazao)\b|(ab|durch|zu)fluss/,
  ],
  [
    'bed',
    /^((point|pos|coord) ?)?z( ?coord\w*)?$|\b(bed|bottom|fond|zf|zb|bathymetry|bathymetrie|terrain|ground|sohle|sohlhohe|invert)\b/,
  ],
  [
    'level',
    /^(sl|z|h|w|wl|wse|wsel|wsl)( ?\d+)?$|\b(level|stage|surface|niveau|nivel|livello|wasserstand|wasserspiegel|pegel|vodostaj|waterstand|hauteur|tide|ga(u)?ge (height|ht)|water elevation)\b|waterlevel/,
  ],
  ['bed', /\b(elev|elevation|height|altitude|alt|hohe|hoehe|cote|cota|quota|rl)\b/],
  ['concentration', /^(c|tr \d.*)$|\b(conc\w*|konz\w*|tracer|traceur)\b/],
  ['chainage', /\b(chainage|river (station|km|mile)|rs|km|pk|flusskilometer|stationierung)\b/],
  ['offset', /^(offset|station|sta|distance|dist|abstand|abscisse)$/],
  [
    'label',
    /^(id|fid|no|nr|index|name|nom|layer|label|point|pt|(cross ?)?section|xs|profile?|transect|polygon|ring|line|part|zone|shape)( ?(id|no|nr|number|name))?$/,
  ],
]

/** In lower case, without accents, with a single space wherever there was punctuation or a change of case. */
export function plainName(name: string): string {
  return name
    .slice(0, 200)
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/(?<=[a-z]{2})(?=[A-Z][a-z])/g, ' ')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim()
}

export function roleOf(name: string): Role | undefined {
  const plain = plainName(name)
  return ROLES.find(([, pattern]) => pattern.test(plain))?.[0]
}
