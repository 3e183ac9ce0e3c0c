using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Calls;

/// <summary>
/// The methods that ran long on a way that may not be taken, and then gave nothing known, as arithmetic on unknown big numbers does.
/// Where no attribute waits, such a method is not followed again on such a way, unless it is given a collection or gives one.
/// </summary>
internal sealed class FruitlessCalls
{
    private const int FewestSteps = 200;

    private readonly HashSet<MethodDef> methods = [];

    public bool Includes(MethodRef method, Value[] arguments) => methods.Contains(method.Definition!) && !HandlesTable(method, arguments);

    public void Note(MethodRef method, Value[] arguments, Value? result, long steps)
    {
        if (steps > FewestSteps && result is Unknown or Choice && !HandlesTable(method, arguments))
            methods.Add(method.Definition!);
    }

    private static bool HandlesTable(MethodRef method, Value[] arguments) =>
        CollectionTypes.Includes(method.Return)
        || Array.Exists(arguments, argument => argument is Collection { Lost: null } or Window or Wrapper);
}
