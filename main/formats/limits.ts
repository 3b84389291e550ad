/** The readers' own limits, beside those in solver/base/limits.ts. Each is checked before memory is taken. */
export const FORMAT_LIMITS = {
  /** Text that is held whole. A JavaScript string cannot be much longer. */
  textBytes: 500 * 1024 ** 2,
  /** JSON and DXF, which take many times their size once parsed. */
  documentBytes: 128 * 1024 ** 2,
  /** What a workbook or a zipped shapefile unpacks to. */
  unpackedBytes: 256 * 1024 ** 2,
  triangles: 8_000_000,
  variables: 1000,
  tableRows: 20_000_000,
  tableColumns: 1000,
  /** Rows times columns. */
  tableCells: 100_000_000,
  outlinePoints: 5_000_000,
  rasterSide: 1_000_000,
  rasterCells: 16 * 1024 ** 3,
  /** One tile or strip of a TIFF, unpacked. */
  rasterBlockBytes: 256 * 1024 ** 2,
  /** A PNG or JPEG, which the window unpacks whole. */
  imageBytes: 256 * 1024 ** 2,
  imagePixels: 16_384 ** 2,
} as const
