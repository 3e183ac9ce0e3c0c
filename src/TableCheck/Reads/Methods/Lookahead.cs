using System.Reflection.Metadata;
using TableCheck.Evaluation;
using TableCheck.Evaluation.Memory;
using TableCheck.Evaluation.Values;
using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Reads.Verdicts;

namespace TableCheck.Reads.Methods;

/// <summary>Whether the rest of a method can still look at the value of the enum that it was given.</summary>
internal static class Lookahead
{
    public static bool SeesValue(Run run, Frame frame, int start, EnumInfo info)
    {
        HashSet<int> seen = [];
        var sees = Array.Exists(frame.Stack, value => value.Taint != Taint.None);
        for (List<int> pending = [start]; pending.Count > 0 && !sees; )
        {
            var at = pending.Pop();
            if (at == frame.Code.Exit || !seen.Add(at))
                continue;
            sees = Loads(run, frame, at, info);
            pending.AddRange(frame.Code.Successors(at));
        }
        run.Budget.Spend(seen.Count);
        return sees;
    }

    // A debug build puts each condition in a variable, so what that holds from an earlier pass is never seen.
    private static bool IsJustStored(MethodCode code, int load) =>
        load > 0 && !code[load].IsTarget && code[load - 1].StoresVariable && Variables.Of(code[load - 1]) == Variables.Of(code[load]);

    // A closure or a state machine keeps it in a field.
    private static bool Loads(Run run, Frame frame, int at, EnumInfo info) =>
        frame.Code[at] switch
        {
            { UsesVariable: true, StoresVariable: false } load when !IsJustStored(frame.Code, at) => frame[frame.SlotOf(load)] is { } value
                && Taints.Within(run, [value], isDeep: true) != Taint.None,
            { Op: ILOpCode.Ldfld or ILOpCode.Ldflda } => frame.Code.FieldAt(at) is { Definition.Owner.IsGenerated: true } field
                && field.Type.Enum == info,
            { UsesMethod: true } => frame.Code.MethodAt(at).Definition is { } callee && Holders.IsGenerated(callee),
            _ => false,
        };
}
