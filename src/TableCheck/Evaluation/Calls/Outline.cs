using System.Reflection.Metadata;
using TableCheck.Code;
using TableCheck.Evaluation.Changes;
using TableCheck.Evaluation.Memory;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Calls;

/// <summary>
/// What an evaluator of <see cref="Precision.Outline"/> leaves out. Most of an initialiser's work makes the objects in its rows, or sets
/// other fields, and has no bearing on how many rows a table has. An outline follows only the calls that may have one.
/// <para>
/// Whatever is left out gives <see cref="LeftOut"/>, whose taint passes to every unknown that comes of it. So an outline's answer is
/// either the full answer, or says that it is not. No finding is ever made from one: it only spares the full evaluation.
/// </para>
/// </summary>
internal sealed class Outline(AssemblyCode code, Initialisers initialisers)
{
    public static readonly Unknown LeftOut = new Unknown("code that an outline leaves out").With(Taint.LeftOut);

    private const int LongestGetter = 8;

    private readonly Dictionary<TypeDef, HashSet<MethodDef>> staticHelpers = [];
    private readonly Dictionary<TypeDef, HashSet<MethodDef>> instanceHelpers = [];

    /// <summary>Whether the full evaluation may know more about a value, or about a key that is made of several.</summary>
    public static bool IsPartial(Value? value) =>
        value is Thrown || ((value?.Taint ?? Taint.None) & Taint.LeftOut) != 0 || (value is Struct or Box && value.Parts.Any(IsPartial));

    /// <param name="caller">The method that is at the call.</param>
    /// <param name="callee">A method of the assembly.</param>
    /// <param name="arguments">For a constructor, with or without its object.</param>
    /// <param name="subject">The object, or the static fields, that are being initialised.</param>
    public bool Follows(Frame caller, MethodRef callee, Value[] arguments, Instance? subject)
    {
        var method = callee.Definition!;
        if (method.Owner.IsGenerated || (subject is not null && HelpersOf(subject).Contains(method)))
            return true;
        if (method.IsConstructor)
            return method.Owner.Facts.IsValueType ? !MakesRow(caller) : arguments is [Instance, ..] && caller.Code[caller.At].Op != ILOpCode.Newobj;
        return Array.Exists(arguments, IsTable) || (callee.ReturnsValue && (MayShapeTable(callee.Return) || IsPlainGetter(method)) && !MakesRow(caller));
    }

    /// <summary>Whether the static field that a method loads is worth running another type's initialiser for.</summary>
    public bool Needs(Frame reader, FieldRef field) => MayShapeTable(field.Type) && !MakesRow(reader);

    private static bool IsTable(Value value) => value is Collection or Window or Wrapper or Address;

    private static bool MayShapeTable(TypeSig type) =>
        type.Kind != TypeKind.Named || type.IsValueType == true || type.Primitive == PrimitiveTypeCode.String || CollectionTypes.Includes(type);

    // It costs no more than leaving it out, and what comes of an unknown object's field is then known to be unknown.
    private bool IsPlainGetter(MethodDef method) => method is { IsSpecial: true, IsStatic: false } && code.Of(method).Exit <= LongestGetter;

    // The instruction's result is only stored as a row, or goes into a new object.
    private bool MakesRow(Frame frame) => MakesRow(code.FlowOf(frame.Code.Method), frame.At);

    private static bool MakesRow(ValueFlow flow, int at) => flow.ResultCount(at) > 0 && flow.Uses(at) is [var use] && flow.Code[use.At] switch
    {
        { StoresElement: true } => use.Position == 2,
        { IsCall: true } => use.Position > 0 && use.Position == flow.OperandCount(use.At) - 1
            && flow.Code.MethodAt(use.At) is { Name: "Add" or "TryAdd" or "set_Item", Definition: null },
        { Op: ILOpCode.Newobj } => flow.Code.MethodAt(use.At).Definition is { Owner.Facts.IsValueType: false } || (use.At > at && MakesRow(flow, use.At)),
        _ => false,
    };

    private HashSet<MethodDef> HelpersOf(Instance subject)
    {
        var (known, type) = (subject.HoldsStatics ? staticHelpers : instanceHelpers, subject.Type.Definition!);
        return known.GetValueOrDefault(type) ?? (known[type] = FindHelpers(type, subject.HoldsStatics));
    }

    // The methods that use the fields and that only an initialiser calls, with those that lead to them.
    // What any other method does to a field counts as a later change, whether or not it is followed.
    private HashSet<MethodDef> FindHelpers(TypeDef type, bool ofStatics)
    {
        HashSet<MethodDef> helpers = [];
        var fields = ofStatics ? type.Fields : TypeDef.Lineage(type.Self).SelectMany(owner => owner.Definition!.Fields);
        for (List<Usage> pending = [.. fields.Where(field => field.IsStatic == ofStatics).SelectMany(code.Usages.Of)]; pending.Count > 0;)
        {
            var method = pending.Pop().Method;
            var isInitialiser = method.IsConstructor && method.IsStatic == ofStatics;
            if (!isInitialiser && initialisers.InitialisersOf(method, ofStatics) is not null && helpers.Add(method))
                pending.AddRange(code.Usages.Of(method));
        }
        return helpers;
    }
}
