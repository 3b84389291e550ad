/** A group of the API's calls as the host does them: at once, or later. */
export type Handlers<Group extends { [Name in keyof Group]: (...args: never[]) => unknown }> = {
  [Name in keyof Group]: (
    ...args: Parameters<Group[Name]>
  ) => ReturnType<Group[Name]> | Promise<ReturnType<Group[Name]>>
}
