using System.Reflection.Metadata;
using TableCheck.Evaluation.Memory;
using TableCheck.Evaluation.Values;
using TableCheck.IL;
using TableCheck.Metadata;

namespace TableCheck.Reads.Verdicts;

/// <summary>
/// Runs an iterator or async method from its start. Entered in an unknown state, it would jump past the tests before a <c>yield</c> or
/// <c>await</c>. An iterator is resumed in each state that it yields in.
/// </summary>
internal sealed class StateMachine(Instance self, FieldDef state, bool isAsync, bool yields)
{
    private const int MostResumptions = 200;

    private readonly List<long> yielded = [];
    private int resumptions;
    private int resumed;

    public bool Yields => yields;

    /// <summary>Null if the method is no state machine.</summary>
    public static StateMachine? Start(MethodDef method, Instance self)
    {
        var state = method.Owner.Fields.Find(IsState);
        if (state is null || !(method.IsStateMachine || method.Name == "GenerateNext"))
            return null;
        var (isAsync, disposing) = (!method.Ref.ReturnsValue, method.Owner.FindField("<>w__disposeMode"));
        self.Put(
            state.Ordinal,
            Number.Of(
                !isAsync || state.Name == "ResumptionPoint" ? 0
                : disposing is null ? -1
                : -3
            )
        );
        if (disposing is not null)
            self.Put(disposing.Ordinal, Number.Of(0));
        return new(self, state, isAsync, !isAsync || disposing is not null);
    }

    public static bool IsState(FieldDef field) => field.Name is "<>1__state" or "$State" or "ResumptionPoint" or "pc";

    /// <summary>Whether a state is one that an iterator waits in after a <c>yield</c>.</summary>
    public static bool IsYield(long state, bool isAsync) => isAsync ? state < -3 : state > 0;

    public void NoteStore(MethodCode body, int at, Value[] operands)
    {
        if (
            body[at].Op == ILOpCode.Stfld
            && operands[1] is Number { Bits: var number }
            && IsYield(number)
            && !yielded.Contains(number)
            && body.FieldAt(at).Definition == state
        )
            yielded.Add(number);
    }

    /// <summary>Makes ready for the next call of <c>MoveNext</c>. False if there is none.</summary>
    public bool Resume(Heap heap)
    {
        if (self[state.Ordinal] is Number { Bits: var number } && IsYield(number))
            return ++resumptions < MostResumptions;
        // The ways ended in different states, so each is tried once.
        if (self[state.Ordinal] is Number && resumed == 0 || resumed == yielded.Count)
            return false;
        heap.Write(self, state.Ordinal, Number.Of((int)yielded[resumed++]));
        return true;
    }

    private bool IsYield(long number) => yields && IsYield(number, isAsync);
}
