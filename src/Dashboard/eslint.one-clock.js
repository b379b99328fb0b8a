const MIXING_OPERATORS = new Set(['+', '-', '<', '<=', '>', '>=']);

/** TypeScript lets any two numbers be compared or subtracted, whatever their brands. This rule holds both sides to one clock. */
export const oneClock = {
  meta: { type: 'problem', schema: [], messages: { mixed: 'This mixes {{left}} time with {{right}} time. See src/time/moments.ts.' } },
  create(context) {
    const services = context.sourceCode.parserServices;
    const checker = services.program.getTypeChecker();

    function clockOf(node) {
      const brand = services.getTypeAtLocation(node).getProperty('clock');
      return brand && checker.getTypeOfSymbol(brand).value;
    }

    return {
      BinaryExpression(node) {
        if (!MIXING_OPERATORS.has(node.operator)) {
          return;
        }
        const left = clockOf(node.left);
        const right = clockOf(node.right);
        if (left && right && left !== right) {
          context.report({ node, messageId: 'mixed', data: { left, right } });
        }
      },
    };
  },
};
