using System.Reflection.Metadata;
using TableCheck.Evaluation;
using TableCheck.Evaluation.Library;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Tables;

/// <summary>The field or property of a row that <c>Key</c> names.</summary>
/// <param name="Name">As <c>Key</c> would name it.</param>
/// <param name="Type">Its type.</param>
/// <param name="Read">Reads it from a row.</param>
internal sealed record RowMember(string Name, TypeSig Type, Func<Run, Value, Value> Read)
{
    /// <summary>Null if the row's type is sure to have no such member.</summary>
    public static RowMember? Find(Member table, TypeSig row, string name)
    {
        if (row.Name.HasPrefix("System.ValueTuple`") || row.Name.HasPrefix("System.Tuple`"))
            return OfTuple(table, row, name);
        if (row.Name == "System.Collections.Generic.KeyValuePair`2")
            return name is "Key" or "Value" && row.Arguments.Length == 2 ? OfStruct(name, row.Arguments[name == "Key" ? 0 : 1]) : null;

        var last = row;
        foreach (var owner in TypeDef.Lineage(row))
        {
            switch (owner.Definition!.Named(name).Find(member => !member.IsStatic && member is not MethodDef))
            {
                case FieldDef field when field.Ref.Substitute(owner.Arguments, []) is var reference:
                    return new(name, reference.Type, (run, value) => run.Memory.Field(value, reference));
                case PropertyDef { Getter: { Ref.ArgumentCount: 1 } getter }
                    when getter.Ref.Substitute(owner.Arguments, []) is var reference:
                    return new(name, reference.Return, (run, value) =>
                        Evaluator.Get(run, value, reference, true) ?? run.Exceptions.From(reference)
                    );
            }
            last = owner.Definition.Base ?? TypeSig.Object;
        }
        if (last.Kind != TypeKind.Named || last.Primitive != 0 || last.Name is "System.ValueType" or "System.Enum")
            return null;
        var elsewhere = new Unknown($"the code of '{last.ShortName}', which is in another assembly");
        return new(name, TypeSig.Object, (_, _) => elsewhere);
    }

    /// <summary>The parts of a row that are of an enum's type, properties before fields.</summary>
    public static IEnumerable<RowMember> Holding(Member table, TypeSig row, EnumInfo info)
    {
        var (elements, before) = row.Name.HasPart("Tuple`") ? (ElementNames(table), NamesBefore(table.Type, row)) : ([], 0);
        var names =
            row.Definition is not null
                ? TypeDef
                    .Lineage(row)
                    .SelectMany(owner => owner.Definition!.Properties.Concat<Member>(owner.Definition.Fields))
                    .Where(member => !member.IsStatic && !CompilerNames.IsGenerated(member.Name))
                    .Select(member => member.Name)
            : row.Name.HasPart("Tuple`")
                ? row.Arguments.Select((_, i) => elements.ElementAtOrDefault(before + i) ?? "Item" + (i + 1).Invariant())
            : ["Key", "Value"];
        return names
            .Distinct()
            .Select(name => Find(table, row, name))
            .OfType<RowMember>()
            .Where(part => part.Type is { Kind: TypeKind.Named, Primitive: 0 } && part.Type.Name.Replace('+', '.') == info.FullName);
    }

    private static RowMember OfStruct(string name, TypeSig type) =>
        new(name, type, (_, row) =>
            row is Struct known ? known[name] ?? Constants.Default(type) : row.WhyUnknown ?? new Unknown("a row that is not known")
        );

    private static RowMember? OfTuple(Member table, TypeSig row, string name)
    {
        var index = Enumerable
            .Range(0, TupleModels.LongestTuple)
            .ToList()
            .FindIndex(position => name == "Item" + (position + 1).Invariant());
        if (index < 0)
            index = ElementNames(table).IndexOf(name) - NamesBefore(table.Type, row);
        return index >= 0 && index < Math.Min(TupleModels.LongestTuple, row.Arguments.Length)
            ? OfStruct("Item" + (index + 1).Invariant(), row.Arguments[index]) with
            {
                Name = name,
            }
            : null;
    }

    // The compiler lists the element names of all tuples in a type, outermost and leftmost first.
    private static int NamesBefore(TypeSig table, TypeSig row) =>
        table.Arguments is [var key, var value] && value == row ? CountNames(key) : 0;

    private static int CountNames(TypeSig type) =>
        (type.Name.HasPrefix("System.ValueTuple`") ? type.Arguments.Length : 0) + type.Arguments.Sum(CountNames);

    private static List<string?> ElementNames(Member table)
    {
        var reader = table.Image.Reader;
        var attributes = table is MethodDef method
            ? method
                .Row.GetParameters()
                .Select(reader.GetParameter)
                .Where(parameter => parameter.SequenceNumber == 0)
                .Select(result => result.GetCustomAttributes())
            : [table.Attributes];
        List<string?> names = [];
        foreach (var list in attributes)
        {
            if (!reader.HasAttribute(list, MetadataNames.CompilerServices, "TupleElementNamesAttribute", out BlobReader blob))
                continue;
            for (var count = blob.ReadInt32(); count > 0; count--)
                names.Add(blob.ReadSerializedString());
        }
        return names;
    }
}
