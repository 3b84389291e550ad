// Tells another program's model from a case file by its name, without loading the importers.

export const isSteeringFile = (path: string): boolean => /\.cas$/i.test(path)

/** A project, or a plan or a geometry as text or HDF. */
export const isRasFile = (path: string): boolean => /\.(prj|hdf|[pg]\d\d)$/i.test(path)

export const isOtherModel = (path: string): boolean => isSteeringFile(path) || isRasFile(path)
