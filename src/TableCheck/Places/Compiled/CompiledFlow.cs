using System.Reflection.Metadata;
using TableCheck.IL;
using TableCheck.Reads;

namespace TableCheck.Places.Compiled;

/// <summary>Works out which members one value can be at each instruction of a method. In doubt the set is too large, never too small.</summary>
internal sealed class CompiledFlow
{
    private readonly Node start;
    private readonly EnumValues values;
    private readonly string path;
    private readonly MemberSet?[] before;
    private readonly List<int> pending = [];

    /// <param name="dispatches">All those of one value.</param>
    public CompiledFlow(List<Dispatch> dispatches)
    {
        start = dispatches[0].Start;
        values = dispatches[0].Values;
        path = dispatches[0].Tests[0].Operand.Value.Path;
        before = new MemberSet?[Body.Exit + 1];
        var byStart = dispatches.ToDictionary(dispatch => dispatch.Start.At);
        Reach(0, values.All);
        foreach (var region in Body.Regions.Where(region => !region.Catches))
            Reach(region.Entry, values.All);
        while (pending.Count > 0)
        {
            var at = pending.Pop();
            if (byStart.TryGetValue(at, out var dispatch))
                dispatch.Ways.ForEach(way => Reach(way.At, At(at) & way.Values));
            else if (at < Body.Exit)
                Array.ForEach(Successors(at), next => Reach(next, After(at)));
        }
    }

    private MethodCode Body => start.Flow.Code;

    // No call can change a local or an argument.
    private bool IsVariable => path.IndexOf('/') == path.Length - 1 && path[0] != 'm';

    public MemberSet At(int at) => before[at] ?? MemberSet.Empty;

    /// <summary>Whether the value is replaced, whatever it was, at an instruction from one up to another.</summary>
    public bool IsAssignedBetween(int from, int to) =>
        MethodCode.Any(from, to, at => values.HasOutsider(At(at)) && Assigns(start with { At = at }));

    private void Reach(int at, MemberSet arriving)
    {
        if (At(at).Includes(arriving))
            return;
        before[at] = At(at) | arriving;
        pending.Add(at);
    }

    // Where there is no value, there is no member either.
    private int[] Successors(int at)
    {
        var branch = start with { At = at };
        var isNullTest =
            branch.Instruction.Op is ILOpCode.Brtrue or ILOpCode.Brfalse
            && branch.Operand(0) is { } tested
            && CompiledTests.ShowsPresenceOf(tested, path);
        return isNullTest ? [branch.Instruction.Op == ILOpCode.Brtrue ? branch.Instruction.Operand : at + 1] : Body.Successors(at);
    }

    private MemberSet After(int at)
    {
        var node = start with { At = at };
        if (Assigns(node))
        {
            var constant = node.Instruction.StoresVariable && IsVariable ? node.Operand(0)?.Constant : null;
            return constant is { } number && values.Member(number) is { IsEmpty: false } member ? member : values.All;
        }
        // After "if (reader.Token == A) reader.Read();" the token may be any other. A member that was sent away is taken to stay away.
        var runsOtherCode = node.Instruction.IsCall && !node.Callee.Name.HasPrefix("get_");
        return runsOtherCode && !IsVariable && !values.HasOutsider(At(at)) ? values.All : At(at);
    }

    private bool Assigns(Node node)
    {
        var instruction = node.Instruction;
        if (instruction.StoresVariable || IsPassedByReference(node))
            return path.HasPart(CompiledTests.StepOf(instruction));
        if (instruction.StoresField)
            return path.HasPart(CompiledTests.StepOf(instruction.Operand));
        return path[0] == '@' && path.HasPrefix(CompiledTests.StepAt(node.At));
    }

    private static bool IsPassedByReference(Node node) =>
        node.Instruction.Op is ILOpCode.Ldloca or ILOpCode.Ldarga
        && Array.Exists(node.Flow.Uses(node.At), use =>
            node.Flow.Code[use.At].IsCall && (use.Position > 0 || !node.Flow.Code.MethodAt(use.At).HasThis)
        );
}
