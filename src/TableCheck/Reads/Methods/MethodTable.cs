using System.Reflection;
using TableCheck.Evaluation;
using TableCheck.Evaluation.Instructions;
using TableCheck.Evaluation.Values;
using TableCheck.IL;
using TableCheck.Metadata;

namespace TableCheck.Reads.Methods;

/// <summary>What a method does with one value of an enum.</summary>
/// <param name="Result">What it gives; null if it throws on every way.</param>
/// <param name="WhyUnknown">What keeps that from being established: a limit, or code that is not followed and that may refuse the
/// value.</param>
internal sealed record Handling(Value? Result, Unknown? WhyUnknown)
{
    public bool Throws => Result is null && WhyUnknown is null;
}

/// <summary>
/// A method as a table, whose rows are its results. It is evaluated once for each member, with its other arguments unknown.
/// A value that is no member goes first. It stands for a member that is added later, and the way that it takes is the way of every
/// member that the method does not handle.
/// </summary>
internal sealed class MethodTable(Evaluator evaluator, MethodDef method, int position, EnumInfo info, bool needsResults)
{
    private readonly DefaultWay defaultWay = new();
    private Unknown? limit;

    /// <summary>Whether a result says that the value was not handled.</summary>
    public Predicate<Value> IsHole { get; init; } = _ => false;

    /// <summary>What becomes of a member that is added; null if the enum has no value to spare.</summary>
    public Handling? OfNewMember => field ??= NewValue() is { } value ? Evaluate(value, isNew: true) : null;

    /// <summary>
    /// The positions of the arguments that are of an enum, each with that enum. A nullable one counts if there is no other.
    /// </summary>
    public static List<(int Position, EnumInfo Enum)> EnumParameters(MethodDef method)
    {
        var (reader, first) = (method.Image.Reader, method.IsStatic ? 0 : 1);
        var outputs = method
            .Row.GetParameters()
            .Select(reader.GetParameter)
            .Where(parameter => (parameter.Attributes & ParameterAttributes.Out) != 0)
            .Select(parameter => parameter.SequenceNumber - 1)
            .ToList();
        List<(int Position, EnumInfo Enum)> plain = [],
            nullable = [];
        for (var i = 0; i < method.Signature.Parameters.Length; i++)
        {
            var type = method.Signature.Parameters[i] is { Kind: TypeKind.Reference } pointer
                ? pointer.Element
                : method.Signature.Parameters[i];
            var isNullable = type.Name == Casts.Nullable;
            if ((isNullable ? type.Element : type).Enum is { } info && !outputs.Contains(i))
                (isNullable ? nullable : plain).Add((first + i, info));
        }
        return [.. plain, .. nullable.Where(optional => !plain.Exists(other => other.Enum == optional.Enum))];
    }

    public Handling Of(decimal member)
    {
        defaultWay.EndsWell = OfNewMember is { Result: { } result, WhyUnknown: null } && !IsHole(result);
        defaultWay.Tests.AreKnown = true;
        return Evaluate(member, isNew: false);
    }

    private Handling Evaluate(decimal value, bool isNew)
    {
        // A limit that one value passes would cost as much for each of the others.
        if (limit is not null)
            return new(null, limit);
        var probe = new MethodProbe(evaluator, method, info, defaultWay, isNew, needsResults);
        var handling = probe.Run(position, Number.Exactly(value, info.Underlying).With(Taint.Index));
        limit = probe.Limit;
        // The first run finds where members are told apart. Only with that can a run tell an early exit from any other way.
        var isFirst = !defaultWay.Tests.AreKnown;
        defaultWay.Tests.AreKnown = true;
        return isFirst && probe.HasForked ? Evaluate(value, isNew) : handling;
    }

    // The value that a member would get if it were written last, else the lowest that is free.
    private decimal? NewValue()
    {
        var top = info.Fields.Count == 0 ? -1 : info.Fields.Max(field => field.Value);
        var tried = Enumerable
            .Range(0, info.IsFlags ? 64 : info.Fields.Count + 1)
            .Select(n => info.IsFlags ? (decimal)(1UL << n) : n)
            .ToList();
        return tried
            .Where(value => info.IsFlags && value > top)
            .Concat([top + 1, .. tried])
            .Cast<decimal?>()
            .FirstOrDefault(value => info.NameOf(value!.Value) is null && Conversions.Checked(value.Value, info.Underlying) is Number);
    }
}

/// <summary>What a value that is no member meets on its way through a method.</summary>
internal sealed class DefaultWay
{
    public MemberTests Tests { get; } = new();

    /// <summary>The branches at which code that is not followed decides whether it throws.</summary>
    public HashSet<CodePoint> OpaqueTests { get; } = [];

    /// <summary>The instructions that hand it to code, or to a table, that is not known and may refuse it.</summary>
    public HashSet<CodePoint> Handovers { get; } = [];

    /// <summary>It comes to no throw and no hole that can be seen, so whether it is refused is up to the handovers.</summary>
    public bool EndsWell { get; set; }

    public CommonCalls CommonCalls { get; } = new();
}
