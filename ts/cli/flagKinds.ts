/** What a flag takes, for spreading into its declaration. */
export const text = { type: 'string', requiresArg: true } as const;
export const number = { type: 'number', requiresArg: true } as const;
