using TableCheck.Evaluation.Instructions;
using TableCheck.Evaluation.Memory;
using TableCheck.Evaluation.Values;

namespace TableCheck.Evaluation.ControlFlow;

/// <summary>
/// Steers a run that asks a question about a method, instead of initialising something. The interpreter hands it every decision.
/// </summary>
internal interface IObserver
{
    /// <summary>Runs the frame's next instruction, usually through <see cref="Interpreter.Step"/>.</summary>
    Outcome Step(Frame frame);

    /// <summary>Takes the ways of a branch that cannot be decided, usually through <see cref="Forks.TakeAll"/>.</summary>
    Outcome Split(Frame frame, int[] targets, Unknown why);
}
