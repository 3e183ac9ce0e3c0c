using TableCheck.Evaluation.Library;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Calls;

/// <summary>A call that is not followed: its result is unknown, and so is what it could change.</summary>
internal static class OpaqueCalls
{
    public static Value Call(Run run, MethodRef method, Value[] arguments)
    {
        var why = ReasonFor(run, method, arguments);
        if (!Effects.AreKnown(method))
            return Unfollowed(run, method, arguments, why);

        if (!Array.Exists(arguments, argument => argument.ReachesHeap))
            return why.Bare;
        var held = (Value[])arguments.Clone();
        var sharesRows =
            Array.Exists(arguments, argument => argument is Query or Address)
            || (method.HasThis && !method.IsConstructor && Effects.Of(method, 0) != Effect.Read);
        for (var i = 0; i < arguments.Length; i++)
        {
            var (effect, isReceiver) = (Effects.Of(method, i), i == 0 && method.HasThis);
            var isOwnCollection = isReceiver && !method.IsConstructor && CollectionTypes.Includes(method.Owner);
            if (arguments[i] is Address && (effect == Effect.Read || isOwnCollection))
                held[i] = run.Memory.Peek(arguments[i]);
            // An object that is only printed or compared stays as it is.
            if (effect == Effect.Read && held[i] is Instance && !isReceiver && !CollectionTypes.Includes(method.ArgumentType(i)))
                continue;
            if (effect == Effect.Read)
                Observe(run, held[i], why, sharesRows && arguments.Length > 1);
            else if (effect == Effect.Set && held[i] is Sequence or Window)
                run.Escapes.Lose(held[i] as Sequence ?? ((Window)held[i]).Target, why);
            else
                run.Escapes.Escape(held[i], why);
            if (method.Return.Kind == TypeKind.Reference && arguments[i] is Address)
                held[i] = arguments[i];
        }
        foreach (var argument in arguments)
        {
            if (argument is Function callback)
                TryOut(run, callback, held, why);
        }
        return Result(method, held, why);
    }

    /// <summary>A call of which nothing is known.</summary>
    public static Value Unfollowed(Run run, MethodRef method, Value[] arguments, Unknown why)
    {
        run.Subject.HasRunUnknownCode |= method.Definition is not null || method.Name == "Invoke";
        foreach (var argument in arguments)
            run.Escapes.Escape(argument, why);
        return Result(method, arguments, why);
    }

    private static Unknown Result(MethodRef method, Value[] held, Unknown why) =>
        !method.IsConstructor && method.Return.IsScalar ? why : why.Holding(held);

    // A method that has a model failed for want of some argument, which is then the better thing to name.
    private static Unknown ReasonFor(Run run, MethodRef method, Value[] arguments)
    {
        foreach (var argument in Models.Cover(method) ? arguments : [])
        {
            if (run.Memory.Behind(argument).WhyUnknown is { } whyUnknown)
                return whyUnknown;
        }
        return new($"'{method.ShortName}'");
    }

    // The library may hand any row to a delegate. Running that on an unknown row shows whether it changes rows.
    private static void TryOut(Run run, Function callback, Value[] arguments, Unknown why)
    {
        var rows = Array.FindAll(arguments, argument =>
            argument is not Function && (argument is not Collection collection || collection.Parts.Any(part => part.ReachesHeap))
        );
        if (why.Holding(rows) is not { ReachesHeap: true } anyRow)
            return;
        Value[] given = [.. Enumerable.Repeat(anyRow, callback.Method.Signature.Parameters.Length)];
        run.Forks.Each(new([callback, Null.Instance], why.Bare), option =>
            option is Null ? option : Library.Call.Apply(run, option, given)
        );
    }

    // Reading changes no collection, but it may run the user's code, and hand it rows.
    private static void Observe(Run run, Value value, Unknown why, bool sharesRows)
    {
        switch (value)
        {
            case Collection or Window when sharesRows:
                run.Escapes.Leak(value as Collection ?? ((Window)value).Target, why);
                break;
            case Wrapper wrapper:
                Observe(run, wrapper.Inner, why, sharesRows);
                break;
            case Query query:
                foreach (var input in Queries.Inputs(query))
                    Observe(run, input, why, true);
                break;
            case Choice choice:
                foreach (var option in choice.Options)
                    Observe(run, option, why, sharesRows);
                break;
            case Function or Instance or Cursor:
            case Unknown when sharesRows && Array.Exists(((Unknown)value).Holds, held => held is not Collection):
                run.Escapes.Escape(value, why);
                break;
        }
    }
}
