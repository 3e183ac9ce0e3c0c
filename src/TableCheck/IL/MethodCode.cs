using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using TableCheck.Metadata;

namespace TableCheck.IL;

/// <summary>The decoded body of a method, and its control flow.</summary>
internal sealed class MethodCode(MethodDef method, Instruction[] instructions, Region[] regions, List<int[]>? longOperands, int locals)
{
    private bool? hasExit;
    private int[]? loopDepths;
    private int[]? joins;
    private int[]? blockStarts;
    private List<int>?[]? branchesTo;

    public MethodDef Method => method;

    /// <summary>Inner regions come first.</summary>
    public Region[] Regions => regions;

    /// <summary>The number of instructions. As a place, it stands for having left the method, or a finally block.</summary>
    public int Exit => instructions.Length;

    public TypeSig[] Locals =>
        field ??=
            locals == 0
                ? []
                : method.Image.Signatures.List(
                    method.Image.Reader.GetStandaloneSignature(MetadataTokens.StandaloneSignatureHandle(locals)).Signature
                );

    /// <summary>In an async method, the compiler's own catch around the whole body, which hands any exception to the task.</summary>
    public Region? TaskRegion =>
        regions is [.., { Catches: true } outermost] && method.IsStateMachine && !method.Ref.ReturnsValue ? outermost : null;

    /// <summary>False if it can only end by throwing.</summary>
    public bool HasExit => hasExit ??= Any(at => this[at].Exits);

    public ref readonly Instruction this[int at] => ref instructions[at];

    /// <summary>Whether the instruction at some place from <paramref name="start"/> to before <paramref name="end"/> matches.</summary>
    public static bool Any(int start, int end, Func<int, bool> matches)
    {
        for (var at = start; at < end; at++)
        {
            if (matches(at))
                return true;
        }
        return false;
    }

    public bool Any(Func<int, bool> matches) => Any(0, Exit, matches);

    public int[] SwitchTargets(int at) => longOperands![this[at].Operand];

    /// <summary>The integer, or the bits of the real, that an instruction loads.</summary>
    public long ConstantAt(int at) =>
        this[at].Op is ILOpCode.Ldc_i8 or ILOpCode.Ldc_r8 && longOperands![this[at].Operand] is [var low, var high]
            ? (uint)low | ((long)high << 32)
            : this[at].Operand;

    public FieldRef FieldAt(int at) => method.Image.FieldOf(this[at].Operand);

    public MethodRef MethodAt(int at) => method.Image.MethodOf(this[at].Operand);

    /// <summary>The signature of what a call, or a call through a function pointer, runs.</summary>
    public Signature SignatureAt(int at) =>
        this[at].Op == ILOpCode.Calli ? method.Image.SignatureOf(this[at].Operand) : MethodAt(at).Signature;

    public TypeSig TypeAt(int at) => method.Image.TypeOf(this[at].Operand);

    /// <summary>The declared type of the local or argument that an instruction names.</summary>
    public TypeSig VariableType(int at) =>
        this[at] switch
        {
            { Op: ILOpCode.Ldarg or ILOpCode.Ldarga or ILOpCode.Starg, Operand: var position } => method.Ref.ArgumentType(position),
            { Operand: var local } when local < Locals.Length => Locals[local],
            _ => throw new BadImageFormatException("A local variable does not exist."),
        };

    /// <summary>Where an instruction can branch to, other than the next one.</summary>
    public int[] Targets(int at) =>
        this[at] switch
        {
            { Op: ILOpCode.Switch } => SwitchTargets(at),
            { IsConditional: true } or { IsJump: true } => [this[at].Operand],
            _ => [],
        };

    /// <summary>Where control can go next. The first instruction of a try block also leads to its catch blocks.</summary>
    public int[] Successors(int at)
    {
        int[] next = this[at] switch
        {
            { Exits: true } => [Exit],
            { Op: ILOpCode.Switch } => [at + 1, .. Targets(at)],
            { IsConditional: true } => [at + 1, this[at].Operand],
            { FallsThrough: true } => [at + 1],
            _ => Targets(at),
        };
        foreach (var region in this[at].OpensTry ? regions : [])
        {
            if (region.Start == at && region.Catches)
                next = [.. next, region.Entry];
        }
        return next;
    }

    /// <summary>Whether the only way on from an instruction is to the next, and the only way to the next is from it.</summary>
    public bool RunsInto(int at) =>
        at + 1 < Exit && this[at] is { FallsThrough: true, Branches: false, OpensTry: false } && !this[at + 1].IsTarget;

    /// <summary>An instruction, and those that control goes on to from there while it only jumps forward or drops a value.</summary>
    public List<int> JumpsFrom(int at)
    {
        List<int> passed = [at];
        while (this[at].Op == ILOpCode.Pop || (this[at].Op == ILOpCode.Br && this[at].Operand > at))
            passed.Add(at = this[at].Op == ILOpCode.Pop ? at + 1 : this[at].Operand);
        return passed;
    }

    /// <summary>Adds the instructions that lead to one without an exception.</summary>
    public void AddBranchesTo(int at, List<int> sources)
    {
        if (this[at].IsTarget && !StartsHandler(at) && (branchesTo ??= BranchesByTarget())[at] is { } branches)
            sources.AddRange(branches);
        if (at > 0 && this[at - 1].FallsThrough)
            sources.Add(at - 1);
    }

    public bool StartsHandler(int at) => regions.Length > 0 && this[at].IsTarget && (branchesTo ??= BranchesByTarget())[at] is [< 0];

    /// <summary>The nearest instruction, up to this one, that control comes to other than from the one before.</summary>
    public int StartOfBlock(int at)
    {
        if (blockStarts is null)
        {
            blockStarts = new int[Exit];
            for (var next = 1; next < Exit; next++)
                blockStarts[next] = this[next].IsTarget || !this[next - 1].FallsThrough ? next : blockStarts[next - 1];
        }
        return blockStarts[at];
    }

    /// <summary>The first instruction that every way on from here passes, leaving aside those that throw; -1 if all throw.</summary>
    public int JoinAfter(int at) => (joins ??= PostDominators.Of(this))[at];

    /// <summary>Those of some instructions from which a way goes on that does not throw.</summary>
    public int[] Returning(int[] starts) => Array.FindAll(starts, start => JoinAfter(start) >= 0);

    public bool IsInLoop(int at) => (loopDepths ??= LoopDepths()) is { Length: > 0 } depths && depths[at] > 0;

    /// <summary>
    /// Whether <paramref name="to"/> is only reached through <paramref name="from"/>: no other branch lands between them.
    /// </summary>
    public bool IsStraight(int from, int to)
    {
        for (var at = from + 1; at <= to; at++)
        {
            var sources = this[at].IsTarget ? (branchesTo ??= BranchesByTarget())[at] : null;
            if (sources is not null && (sources[0] < from || sources[^1] >= to))
                return false;
        }
        return true;
    }

    private List<int>?[] BranchesByTarget()
    {
        var sources = new List<int>?[Exit];
        for (var at = 0; at < Exit; at++)
        {
            foreach (var target in this[at].Branches || this[at].IsJump ? Targets(at) : [])
                (sources[target] ??= []).Add(at);
        }
        foreach (var region in regions)
            sources[region.Entry] = [-1];
        return sources;
    }

    // Empty if the method has no loop.
    private int[] LoopDepths()
    {
        int[]? depths = null;
        for (var at = 0; at < Exit; at++)
        {
            if ((this[at].IsConditional || this[at].IsJump) && this[at].Operand <= at)
            {
                depths ??= new int[Exit + 1];
                depths[this[at].Operand]++;
                depths[at + 1]--;
            }
        }
        for (var at = 1; at < depths?.Length; at++)
            depths[at] += depths[at - 1];
        return depths ?? [];
    }
}
