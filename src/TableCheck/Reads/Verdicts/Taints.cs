using System.Reflection.Metadata;
using TableCheck.Evaluation;
using TableCheck.Evaluation.Memory;
using TableCheck.Evaluation.Values;
using TableCheck.IL;

namespace TableCheck.Reads.Verdicts;

/// <summary>
/// Carries taint from an instruction's operands to its result, so that a test is known to concern the index or the table.
/// </summary>
internal static class Taints
{
    private const int DeepestCarrier = 3;

    public static Taint Of(Run run, Question question, Value[] operands)
    {
        var taint = Taint.None;
        foreach (var operand in operands)
        {
            var value = run.Memory.Behind(operand);
            taint |= value.Taint | (question.IsTable(value) ? Taint.Table : Taint.None);
        }
        return taint;
    }

    /// <summary>The same where there is no table. A call is also given what its arguments hold, as a closure holds a variable.</summary>
    public static Taint Within(Run run, IEnumerable<Value> operands, bool isDeep, int depth = 0)
    {
        var taint = Taint.None;
        foreach (var operand in operands)
        {
            var value = run.Memory.Behind(operand);
            var isCarrier = isDeep && depth < DeepestCarrier && value is Struct or Instance or Function;
            taint |= value.Taint | (isCarrier ? Within(run, value.Parts, isDeep, depth + 1) : Taint.None);
        }
        return taint;
    }

    /// <summary>A setter's <c>if (field != value)</c> asks whether anything changes, and keeps out no member.</summary>
    public static bool IsChangeTest(AssemblyCode code, Frame frame) =>
        frame.Code[frame.At].Op is ILOpCode.Beq or ILOpCode.Bne_un or ILOpCode.Ceq
        && IsChangeTest(code, new Node(code.FlowOf(frame.Code.Method), frame.At));

    public static Value After(in Instruction instruction, Value result, Taint taint) =>
        result switch
        {
            _ when taint == Taint.None => result,
            Number number => number.With(taint),
            Unknown unknown => unknown.With(KeepsIndex(instruction) ? taint : taint | Taint.Mixed),
            _ => result,
        };

    private static bool IsChangeTest(AssemblyCode code, Node test)
    {
        var (load, other) = test.Operand(0) is { Instruction.LoadsField: true } first
            ? (first, test.Operand(1))
            : (test.Operand(1), test.Operand(0));
        return load is { Instruction.LoadsField: true, Field.Definition: { } field }
            && other is { Instruction.Op: ILOpCode.Ldarg }
            && code.Writes(field).Exists(write => write.Method == test.Method && write.At > test.At);
    }

    // These are what the tracer takes an index through when another operand is not known.
    private static bool KeepsIndex(in Instruction instruction) =>
        instruction.IsConversion
        || instruction.Op
            is ILOpCode.Add
                or ILOpCode.Add_ovf
                or ILOpCode.Sub
                or ILOpCode.Sub_ovf
                or ILOpCode.Mul
                or ILOpCode.Mul_ovf
                or ILOpCode.Shl
                or ILOpCode.Or
                or ILOpCode.Box
                or ILOpCode.Dup;
}
