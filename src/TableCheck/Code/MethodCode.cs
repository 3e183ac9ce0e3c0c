using System.Reflection.Metadata;
using TableCheck.Metadata;

namespace TableCheck.Code;

/// <summary>The decoded body of a method, and its control flow.</summary>
internal sealed class MethodCode
{
    private readonly List<int[]> switches = [];
    private readonly StandaloneSignatureHandle localSignature;
    private int[]? loopDepths;
    private int[]? joins;
    private List<int>?[]? branchesTo;

    public MethodCode(MethodDef method, Decoder decoder)
    {
        Method = method;
        var body = BodyOf(method.Image, method.Row);
        localSignature = body.LocalSignature;
        Instructions = decoder.Decode(body, switches, Regions);
    }

    public MethodDef Method { get; }

    public Instruction[] Instructions { get; }

    /// <summary>Inner regions come first.</summary>
    public List<Region> Regions { get; } = [];

    /// <summary>The number that stands for having left the method, or a finally block.</summary>
    public int Exit => Instructions.Length;

    public TypeSig[] Locals =>
        field ??= localSignature.IsNil ? [] : Method.Image.Signatures.List(Method.Image.Reader.GetStandaloneSignature(localSignature).Signature);

    public bool Branches
    {
        get
        {
            foreach (var instruction in Instructions)
            {
                if (instruction.IsConditional || instruction.Op == ILOpCode.Switch)
                    return true;
            }
            return false;
        }
    }

    public ref Instruction this[int at] => ref Instructions[at];

    private static MethodBodyBlock BodyOf(AssemblyImage image, MethodDefinition method)
    {
        try
        {
            return MethodBodyBlock.Create(image.DataAt(method.RelativeVirtualAddress).GetReader());
        }
        catch (ArgumentException)
        {
            throw new BadImageFormatException("A method's header is damaged.");
        }
    }

    public int[] SwitchTargets(int at) => switches[Instructions[at].Index];

    public FieldRef FieldAt(int at) => Method.Image.FieldOf(Instructions[at].Index);

    public MethodRef MethodAt(int at) => Method.Image.MethodOf(Instructions[at].Index);

    public TypeSig TypeAt(int at) => Method.Image.TypeOf(Instructions[at].Index);

    /// <summary>The declared type of the local or argument that an instruction names.</summary>
    public TypeSig VariableType(int at) => Instructions[at] switch
    {
        { Op: ILOpCode.Ldarg or ILOpCode.Ldarga or ILOpCode.Starg, Index: var index } => Method.Ref.ArgumentType(index),
        { Index: var index } => index < Locals.Length ? Locals[index] : throw new BadImageFormatException("A local variable does not exist."),
    };

    /// <summary>Where control can go next. The first instruction of a try block also leads to its catch blocks.</summary>
    public int[] Successors(int at)
    {
        var instruction = Instructions[at];
        int[] next = instruction switch
        {
            { Exits: true } => [Exit],
            { Throws: true } => [],
            { IsJump: true } => [instruction.Index],
            { IsConditional: true } => [at + 1, instruction.Index],
            { Op: ILOpCode.Switch } => [at + 1, .. SwitchTargets(at)],
            _ => [at + 1],
        };
        if (!instruction.OpensTry)
            return next;
        foreach (var region in Regions)
        {
            if (region.Start == at && region.Catches)
                next = [.. next, region.Entry];
        }
        return next;
    }

    /// <summary>The first instruction that every way on from here passes, leaving aside those that throw; -1 if all throw.</summary>
    public int JoinAfter(int at) => (joins ??= PostDominators.Of(this))[at];

    public bool IsInLoop(int at) => (loopDepths ??= LoopDepths())[at] > 0;

    /// <summary>
    /// Whether <paramref name="to"/> can only be reached through <paramref name="from"/>: no branch from elsewhere lands between
    /// them.
    /// </summary>
    public bool IsStraight(int from, int to)
    {
        for (var at = from + 1; at <= to; at++)
        {
            if (Instructions[at].IsTarget && (branchesTo ??= BranchesByTarget())[at] is { } sources && (sources[0] < from || sources[^1] >= to))
                return false;
        }
        return true;
    }

    private List<int>?[] BranchesByTarget()
    {
        var sources = new List<int>?[Exit];
        for (var at = 0; at < Exit; at++)
        {
            if (Instructions[at].IsConditional || Instructions[at].IsJump)
                (sources[Instructions[at].Index] ??= []).Add(at);
            foreach (var target in Instructions[at].Op == ILOpCode.Switch ? SwitchTargets(at) : [])
                (sources[target] ??= []).Add(at);
        }
        foreach (var region in Regions)
            sources[region.Entry] = [-1];
        return sources;
    }

    private int[] LoopDepths()
    {
        var depths = new int[Exit + 1];
        for (var at = 0; at < Exit; at++)
        {
            if ((Instructions[at].IsConditional || Instructions[at].IsJump) && Instructions[at].Index <= at)
            {
                depths[Instructions[at].Index]++;
                depths[at + 1]--;
            }
        }
        for (var at = 1; at <= Exit; at++)
            depths[at] += depths[at - 1];
        return depths;
    }
}
