using System.Reflection.Metadata;
using TableCheck.Analysis.Rows;
using TableCheck.Evaluation.Instructions;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;
using TableCheck.Reads.Methods;
using TableCheck.Tables;

namespace TableCheck.Analysis.Options;

/// <summary>The arguments of a <c>[TableFor]</c> on a method, checked against each other and against the method's signature.</summary>
internal sealed class MethodOptions
{
    private static readonly string[] ForMembers = ["First", "Last", "Except", "Include"];
    private static readonly string[] ForResults = ["Names", "Unique", "Placeholder", "AllowNull"];

    /// <summary>As an attribute states them.</summary>
    public MethodOptions(AttributeArguments given, MethodDef method, List<EnumInfo> enums, EnumLayouts layouts)
    {
        var arguments = new OptionReader(given, enums[0]);
        var positions = MethodTable.EnumParameters(method).FindAll(parameter => parameter.Enum.FullName == enums[0].FullName);
        (Layout, Position) = (layouts.Of(enums[0], arguments.Layout(layouts, isKeyed: true)), positions.FirstOrDefault().Position);
        (Result, Names, Unique) = (ResultOf(method), arguments.IsOn("Names"), arguments.IsOn("Unique"));
        Holes = new(given, Result.Name == Casts.Nullable ? Result.Element : Result);
        var found = positions.Count == 0 ? "none" : positions.Count.Invariant();
        Problem =
            !method.HasBody ? "it has no body"
            : enums.Count > 1 ? $"a method is a table for one enum, but it names {enums.Count}"
            : positions.Count != 1 ? $"the method must have one parameter of type '{enums[0].Name}', but it has {found}"
            : Meaningless(given) ?? arguments.Problem ?? TableForOptions.RangeProblem(Layout) ?? Holes.Problem ?? NamesProblem();
    }

    /// <summary>As they are proposed for a method that has no attribute yet.</summary>
    public MethodOptions(MethodDef method, int position, EnumLayout layout, bool names, bool allowNull) =>
        (Layout, Position, Result, Names, Holes) = (layout, position, ResultOf(method), names, new(allowNull));

    /// <summary>What is wrong with the attribute, if anything is.</summary>
    public string? Problem { get; }

    public EnumLayout Layout { get; }

    /// <summary>Which argument is the member, counting <c>this</c>.</summary>
    public int Position { get; }

    /// <summary>The type that the method gives, at once or through a task.</summary>
    public TypeSig Result { get; }

    public HoleOptions Holes { get; }

    public bool Names { get; }

    public bool Unique { get; }

    public bool NeedsResults => Names || Unique || Holes.Placeholder is not null;

    public bool IsHole(Value result) =>
        Result.Primitive != PrimitiveTypeCode.Void
        && Array.TrueForAll(Choice.OptionsOf(RowValues.Plain(result)), option =>
            option is Null ? !Holes.AllowNull : RowValues.IsEmpty(option, Holes)
        );

    private static TypeSig ResultOf(MethodDef method) =>
        method.Type switch
        {
            { Name: "System.Threading.Tasks.Task`1" or "System.Threading.Tasks.ValueTask`1" } task => task.Element,
            { Name: "System.Threading.Tasks.Task" or "System.Threading.Tasks.ValueTask" or "Microsoft.FSharp.Core.Unit" } => TypeSig.Of(
                PrimitiveTypeCode.Void
            ),
            var type => type,
        };

    private string? Meaningless(AttributeArguments given)
    {
        var isVoid = Result.Primitive == PrimitiveTypeCode.Void;
        return given.Named.Keys.FirstOrDefault(name => !ForMembers.Contains(name) && (isVoid || !ForResults.Contains(name))) is { } option
            ? $"{option} means nothing for a method{(ForResults.Contains(option) ? " without a result" : "")}; remove it"
            : null;
    }

    private string? NamesProblem() =>
        Names && Result.Primitive != PrimitiveTypeCode.String
            ? $"Names needs results that are strings, but they are of type '{Result.ShortName}'"
            : null;
}
