import { meshLocator, type Mesh } from '../../solver/index.ts'

type Locator = ReturnType<typeof meshLocator>

const locators = new WeakMap<Mesh, Locator>()

/** Made when first asked for, and kept as long as the mesh is. */
export function locatorOf(mesh: Mesh): Locator {
  const locator = locators.get(mesh) ?? meshLocator(mesh)
  locators.set(mesh, locator)
  return locator
}
