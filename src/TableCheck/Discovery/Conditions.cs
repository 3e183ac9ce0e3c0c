using System.Reflection.Metadata;
using TableCheck.Code;
using TableCheck.Metadata;

namespace TableCheck.Discovery;

/// <summary>Whether the branches and checks of one method look at some values. What they say about them is not weighed.</summary>
/// <param name="code">The assembly.</param>
/// <param name="flow">The method.</param>
/// <param name="keys">The <see cref="Node.Key"/> of each value.</param>
/// <param name="read">The read that they must come before; null for anywhere in the method.</param>
internal sealed class Conditions(AssemblyCode code, ValueFlow flow, HashSet<int> keys, int? read)
{
    private const int Deepest = 8;
    private static readonly string[] CheckPrefixes = ["Throw", "Check", "Valid", "Ensure", "Verify", "Require", "Guard", "Is", "Not"];

    private MethodCode Body => flow.Code;

    private int End => read ?? Body.Exit;

    /// <param name="ignored">A branch that does not count.</param>
    public bool Exist(int? ignored = null) => keys.Count > 0 && Body.Any(at => at != ignored && (IsCheck(at) || IsBranch(at)));

    private static bool IsValidation(MethodRef method) => !method.ReturnsValue
        && (Array.Exists(CheckPrefixes, method.Name.HasPrefix) || method.Name.HasPart("Assert") || method.Name.HasPart("InRange"));

    private bool IsCheck(int at) => at < End && Body[at].IsCall && IsValidation(Body.MethodAt(at)) && Depends(at, 0);

    // The condition of a loop stands after its body.
    private bool IsBranch(int at) => Body[at].Branches && (at < End || (Body[at].IsConditional && Body[at].Operand <= End))
        && Depends(at, 0) && (read is null || OnlyComputes(at) || Array.Exists(Body.Successors(at), way => AvoidsRead(at, way)));

    private bool IsWanted(in Instruction instruction) => Node.KeyOf(instruction) is { } key && keys.Contains(key);

    // Whether an instruction's operands come from one of the values, other than as a row that was read.
    private bool Depends(int at, int depth)
    {
        for (var position = 0; position < flow.OperandCount(at) && depth < Deepest; position++)
        {
            foreach (var value in flow.Makers(flow.Operand(at, position)))
            {
                if (value != read && !Body[value].LoadsElement && ComesFromWanted(value, depth + 1))
                    return true;
            }
        }
        return false;
    }

    private bool ComesFromWanted(int value, int depth)
    {
        if (IsWanted(Body[value]) || Depends(value, depth))
            return true;
        if (Body[value].IsCall)
            return IsTestOfWanted(Body.MethodAt(value).Definition);
        return Body[value].Op is ILOpCode.Ldloc or ILOpCode.Ldloca && flow.Variables.StoreBefore(value) is { } store && Depends(store, depth);
    }

    // A helper such as IsValid, which looks at the same field or property.
    private bool IsTestOfWanted(MethodDef? method)
    {
        var helper = method is { HasBody: true, Type.Primitive: PrimitiveTypeCode.Boolean } ? code.Of(method) : null;
        return helper is not null && helper.Any(at => !helper[at].UsesVariable && IsWanted(helper[at]));
    }

    // The ways of a pattern or an && only work out a value, which a later branch then tests.
    private bool OnlyComputes(int branch) => Body.JoinAfter(branch) > branch && !MethodCode.Any(branch, Body.JoinAfter(branch), Acts);

    private bool Acts(int at) => Body[at].IsCall
        ? !Body.MethodAt(at).ReturnsValue
        : Body[at].StoresField || Body[at].StoresElement || Body[at].Op is ILOpCode.Pop or ILOpCode.Ldstr;

    private bool AvoidsRead(int branch, int way)
    {
        HashSet<int> seen = [branch];
        for (List<int> pending = [way]; pending.Count > 0;)
        {
            var at = pending.Pop();
            if (at == read)
                return false;
            if (at < Body.Exit && seen.Add(at))
                pending.AddRange(Body.Successors(at));
        }
        return true;
    }
}
