using System.Reflection.Metadata;
using TableCheck.Code;
using TableCheck.Metadata;
using TableCheck.Tables;

namespace TableCheck.Discovery;

/// <summary>A member whose type could make it a table, and the properties that only hand it out.</summary>
internal sealed class Candidate(Member member, TableShape shape)
{
    public Member Member => member;

    public TableShape Shape => shape;

    public List<Member> Aliases { get; } = [];

    /// <summary>The field that holds it: itself, or a property's backing field.</summary>
    public FieldDef? Field { get; set; } = member as FieldDef;

    public List<Access> Accesses { get; set; } = [];

    /// <summary>The attributes on it or on an alias.</summary>
    public List<string> Attributes { get; } = [];

    /// <summary>The enums that index or key it.</summary>
    public List<EnumInfo> Enums
    {
        get
        {
            List<EnumInfo> enums = [];
            foreach (var access in Accesses)
            {
                if (access.Index.Enum is { } info && !enums.Contains(info))
                    enums.Add(info);
            }
            return enums;
        }
    }

    /// <summary>Every candidate of an assembly, in the order of its metadata.</summary>
    public static List<Candidate> In(AssemblyCode code, List<Annotation> annotations)
    {
        Dictionary<Member, Candidate> byMember = [];
        List<Candidate> all = [];
        var reader = code.Image.Reader;
        foreach (var handle in reader.TypeDefinitions)
        {
            if (!reader.StringComparer.StartsWith(reader.GetTypeDefinition(handle).Name, "<>")
                && code.Image.Type(handle) is { IsGenerated: false, IsEnum: false } type)
                Collect(code, type, byMember, all);
        }
        foreach (var annotation in annotations)
        {
            if (!byMember.ContainsKey(annotation.Member) && annotation.Name is not ("CountOf" or "StaticAssert" or "NoRow" or "EndMarker")
                && TableShape.WrongForm(annotation.Member) is null && TableShape.Of(annotation.Member) is { } shape)
            {
                all.Add(byMember[annotation.Member] = new(annotation.Member, shape));
            }
            byMember.GetValueOrDefault(annotation.Member)?.Attributes.Add(annotation.Name);
        }
        return all;
    }

    private static void Collect(AssemblyCode code, TypeDef type, Dictionary<Member, Candidate> byMember, List<Candidate> all)
    {
        foreach (var field in type.Fields)
        {
            if (!field.IsConstant && ShapeOf(field) is { } shape && !IsHidden(field) && (field.IsStatic || IsOnlyConstructed(code, field))
                && (shape.Row.Primitive != PrimitiveTypeCode.Char || field.IsReadOnly || !field.Type.IsScalar))
                all.Add(byMember[field] = new(field, shape));
        }
        foreach (var property in type.Properties)
        {
            if (ShapeOf(property) is not { } shape || property.Type.IsScalar || TableShape.WrongForm(property) is not null)
                continue;
            var field = FieldBehind(code, property.Getter!);
            if (field is not null && byMember.TryGetValue(field, out var held))
                (byMember[property] = held).Aliases.Add(property);
            else if (property.IsStatic
                || (field is null ? IsSelfContained(code, property.Getter!) : IsHidden(field) && (field.IsReadOnly || property.Setter is not null)))
                all.Add(byMember[property] = new(property, shape) { Field = field });
        }
        foreach (var method in type.Methods)
        {
            if (method is { IsStatic: true, IsSpecial: false, IsGeneric: false, HasBody: true, Signature.Parameters: [], Type.IsScalar: false }
                && !CompilerNames.IsGenerated(method.Name) && ShapeOf(method) is { } shape)
                all.Add(byMember[method] = new(method, shape));
        }
    }

    private static TableShape? ShapeOf(Member member) =>
        member.Type.Definition is null ? TableShape.OfCollection(member.Type) : TableShape.Of(member);

    private static bool IsHidden(FieldDef field) =>
        CompilerNames.IsGenerated(field.Name)
            || (field.Name.StartsWith('_')
                && field.Image.Reader.HasAttribute(field.Attributes, "System.Runtime.CompilerServices.CompilerGeneratedAttribute", out _));

    private static bool IsOnlyConstructed(AssemblyCode code, FieldDef field) =>
        !field.Type.IsScalar && code.Usages.Of(field).TrueForAll(usage => usage.Op != ILOpCode.Stfld || usage.Method.IsConstructor);

    // An instance getter that uses nothing of its object.
    private static bool IsSelfContained(AssemblyCode code, MethodDef getter)
    {
        foreach (var instruction in code.Of(getter).Instructions)
        {
            if (instruction.Op == ILOpCode.Ldarg)
                return false;
        }
        return !getter.CanBeOverridden;
    }

    private static FieldDef? FieldBehind(AssemblyCode code, MethodDef getter)
    {
        var body = code.Of(getter);
        FieldDef? field = null;
        for (var at = 0; at < body.Exit; at++)
        {
            if (body[at].LoadsField && field is null)
                field = body.FieldAt(at).Definition;
            else if (body[at].Op is not (ILOpCode.Nop or ILOpCode.Ldarg or ILOpCode.Stloc or ILOpCode.Ldloc or ILOpCode.Br or ILOpCode.Ret)
                && !(body[at].IsCall && body.MethodAt(at).Name is "op_Implicit" or "AsSpan"))
                return null;
        }
        return getter.CanBeOverridden ? null : field;
    }
}
