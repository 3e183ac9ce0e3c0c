using TableCheck.Analysis;
using TableCheck.Diagnostics;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;
using TableCheck.Source;
using TableCheck.Tables;

namespace TableCheck.Rules.Annotated;

/// <summary>The findings that any attribute can get: it does not fit its member, or what it asks cannot be established.</summary>
internal static class AttributeFaults
{
    /// <param name="queries">The assembly.</param>
    /// <param name="member">What cannot be checked.</param>
    /// <param name="what">Its part that is not fixed, such as "The length of 'T'".</param>
    /// <param name="why">What that depends on.</param>
    /// <param name="location">Where, if not at the member's name.</param>
    public static Finding NotFixed(this AssemblyQueries queries, Member member, string what, Unknown why, SourceLocation? location = null)
    {
        if (why is Thrown { Repeat: { } repeat, Target: Keyed target })
        {
            var key = Phrases.Show(repeat.Second.Key, target.KeyType.Enum);
            var fault = $"{what} depends on code that gives the key {key} twice, which throws at run time.";
            return queries.Finding(KeyRule.RepeatedKey, member, $"{fault} Remove one of the rows, or correct its key.", location);
        }
        var message =
            why is Thrown
                ? $"{what} cannot be checked: it depends on {why.Reason}. Correct that code, which fails at run time too."
                : $"{what} is not fixed at build time: it depends on {why.Reason}. Build it from constants, or check it at run time instead.";
        return queries.Finding(Refusals.NotFixed, member, message, location);
    }

    public static Finding NotFound(this AssemblyQueries queries, Member member, TypeSig type)
    {
        var problem = $"'{type.ShortName}' was not found in '{type.Assembly ?? "the core library"}'";
        return queries.Finding(
            Refusals.NotFixed,
            member,
            $"'{member.ShortName}' cannot be checked: {problem}. Make that assembly available."
        );
    }

    public static Finding Misuse(this AssemblyQueries queries, Annotation annotation, string problem)
    {
        var member = annotation.Member;
        var message = $"The attribute {annotation.Name} does not fit '{member.ShortName}': {problem}.";
        return queries.Finding(Refusals.Misuse, member, message, queries.Source.Find(member)?.Attribute(annotation.Name));
    }

    /// <summary>For a member that has no <see cref="Annotation.Shape"/>.</summary>
    public static Finding NotATable(this AssemblyQueries queries, Annotation annotation, string alternative = "")
    {
        var member = annotation.Member;
        var problem = TableShape.WrongForm(member) ?? $"'{member.Type.ShortName}' is not an array, span, string, list, dictionary or set";
        return queries.Misuse(annotation, $"'{member.WrittenName}' is not a table: {problem}{alternative}");
    }

    /// <summary>For an argument that should name an enum, and does not.</summary>
    public static Finding NotAnEnum(this AssemblyQueries queries, Annotation annotation, TypeSig? type) =>
        type switch
        {
            null => queries.Misuse(annotation, "it names no enum; write typeof(TheEnum)"),
            { Kind: TypeKind.Named, Primitive: 0, Facts: null } => queries.NotFound(annotation.Member, type),
            _ => queries.Misuse(annotation, $"'{type.ShortName}' is not an enum"),
        };
}
