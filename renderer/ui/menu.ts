export interface Action {
  label: string
  /** Its shortcut, as shown. */
  keys?: string
  disabled?: boolean
  run(): unknown
}

export type MenuEntry = Action | 'divider'
