/** The flags that change how a control file is read, which `run_zcfd` and `validate_input` share. */
export const caseOptions = {
  auto: {
    type: 'boolean',
    describe: 'Solve a steady case implicitly until it converges, whatever scheme its file names',
  },
  define: {
    type: 'string',
    array: true,
    nargs: 1,
    describe: "name=value, for the control file's zutil.define(name, default)",
  },
} as const;

export const overrideOption = {
  alias: 'f',
  type: 'string',
  requiresArg: true,
  describe: 'An override file, which lists the meshes and control files of an overset run',
} as const;

/** A flag that is given twice keeps its last value, unless it is one of the command's `lists`. */
export function keepLast(...lists: string[]): (flags: Record<string, unknown>) => void {
  return (flags) => {
    for (const [name, value] of Object.entries(flags)) {
      if (Array.isArray(value) && name !== '_' && !lists.includes(name)) flags[name] = value.at(-1);
    }
  };
}
