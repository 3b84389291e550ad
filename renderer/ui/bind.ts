export interface Binding<Value> {
  modelValue: Value
  'onUpdate:modelValue': (value: Value) => void
}

/** Binds fields to the keys of an immutable object: `<NumberField v-bind="key('size')" />`. Other keys are kept. */
export function keyBinder<T extends object>(
  get: () => T,
  set: (value: T) => void,
): <Key extends keyof T>(key: Key) => Binding<T[Key]> {
  return (key) => ({
    modelValue: get()[key],
    'onUpdate:modelValue': (value) => set({ ...get(), [key]: value }),
  })
}
