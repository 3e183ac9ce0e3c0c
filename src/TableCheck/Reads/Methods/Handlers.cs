using System.Reflection.Metadata;
using TableCheck.Evaluation.ControlFlow;
using TableCheck.Evaluation.Memory;
using TableCheck.Evaluation.Values;
using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Reads.Verdicts;

namespace TableCheck.Reads.Methods;

/// <summary>The catch blocks of a method table. One is entered only by a throw that was seen, and whose type its filter lets in.</summary>
internal sealed class Handlers(AssemblyCode code)
{
    private readonly Dictionary<Region, Token> entered = [];

    public void NoteThrow(Frame frame)
    {
        var thrown = Catches.ThrownAt(code, frame.Code, frame.At);
        foreach (var region in Catches.Taking(frame, thrown))
            entered[region] = new(new Caught(thrown));
    }

    /// <summary>Call it at each instruction that may start a handler. False if no exception leads there.</summary>
    public bool Enter(Frame frame)
    {
        if (Array.Find(frame.Code.Regions, region => region.Entry == frame.At && region.Catches) is not { } handler)
            return true;
        if (entered.TryGetValue(handler, out var exception))
            frame.Stack = [exception];
        return exception is not null;
    }

    /// <summary>Takes a test of the exception's type, or the end of a filter; null at any other instruction.</summary>
    public static Outcome? Step(Frame frame, Value[] operands)
    {
        var (body, at) = (frame.Code, frame.At);
        // A filter that is not sure to let the exception in does not handle the member.
        if (body[at].Op == ILOpCode.Endfilter && operands is not [Number { Bits: not 0 }])
            return Outcome.Dead;
        if (
            body[at].Op != ILOpCode.Isinst
            || operands is not [Token { Named: Caught caught }]
            || (caught.Type is null && !body.StartsHandler(at))
        )
            return null;
        var exception = frame.Pop();
        frame.Push(caught.Type is null || Catches.Takes(frame.TypeOperand(), caught.Type) ? exception : Null.Instance);
        frame.At++;
        return Outcome.Live;
    }

    private sealed record Caught(TypeSig? Type);
}
