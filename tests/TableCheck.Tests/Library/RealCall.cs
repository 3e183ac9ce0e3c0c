using System.Reflection;
using System.Reflection.Emit;

namespace TableCheck.Tests.Library;

/// <summary>Calls a method for real, also one with spans and references, which reflection cannot pass.</summary>
internal static class RealCall
{
    public static bool IsSpan(Type type) =>
        type.IsGenericType && type.GetGenericTypeDefinition() is var open && (open == typeof(Span<>) || open == typeof(ReadOnlySpan<>));

    /// <summary>The types of the arguments, the receiver first. A struct's receiver is a reference.</summary>
    public static Type[] ArgumentTypes(MethodBase method)
    {
        var owner = method.DeclaringType!;
        Type[] receiver = method.IsStatic || method.IsConstructor ? [] : [owner.IsValueType ? owner.MakeByRefType() : owner];
        return [.. receiver, .. method.GetParameters().Select(parameter => parameter.ParameterType)];
    }

    public static Type ResultType(MethodBase method) => (method as MethodInfo)?.ReturnType ?? method.DeclaringType!;

    /// <summary>
    /// The call, which takes an array for a span and gives one for a span. What it stores through a reference is put back among the
    /// arguments.
    /// </summary>
    public static Func<object?[], object?> Of(MethodBase method)
    {
        var caller = new DynamicMethod("Call", typeof(object), [typeof(object[])], typeof(RealCall), skipVisibility: true);
        var (il, types) = (caller.GetILGenerator(), ArgumentTypes(method));
        var variables = types.Select((type, position) => Receive(il, type.IsByRef ? type.GetElementType()! : type, position)).ToList();
        for (var i = 0; i < types.Length; i++)
            il.Emit(types[i].IsByRef ? OpCodes.Ldloca : OpCodes.Ldloc, variables[i]);
        if (method is MethodInfo info)
            il.Emit(info.IsStatic || info.DeclaringType!.IsValueType ? OpCodes.Call : OpCodes.Callvirt, info);
        else
            il.Emit(OpCodes.Newobj, (ConstructorInfo)method);
        AsObject(il, ResultType(method));

        foreach (var position in Enumerable.Range(0, types.Length).Where(at => types[at].IsByRef && !variables[at].LocalType.IsByRefLike))
        {
            il.Emit(OpCodes.Ldarg_0);
            il.Emit(OpCodes.Ldc_I4, position);
            il.Emit(OpCodes.Ldloc, variables[position]);
            AsObject(il, variables[position].LocalType);
            il.Emit(OpCodes.Stelem_Ref);
        }
        il.Emit(OpCodes.Ret);
        return caller.CreateDelegate<Func<object?[], object?>>();
    }

    private static LocalBuilder Receive(ILGenerator il, Type type, int position)
    {
        var given = IsSpan(type) ? type.GenericTypeArguments[0].MakeArrayType() : type;
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Ldc_I4, position);
        il.Emit(OpCodes.Ldelem_Ref);
        il.Emit(OpCodes.Unbox_Any, given);
        if (given != type)
            il.Emit(OpCodes.Newobj, type.GetConstructor([given])!);
        var variable = il.DeclareLocal(type);
        il.Emit(OpCodes.Stloc, variable);
        return variable;
    }

    private static void AsObject(ILGenerator il, Type type)
    {
        if (type == typeof(void))
        {
            il.Emit(OpCodes.Ldnull);
        }
        else if (type.IsByRef)
        {
            il.Emit(OpCodes.Ldobj, type.GetElementType()!);
            AsObject(il, type.GetElementType()!);
        }
        else if (type.IsByRefLike && Copier(type) is null)
        {
            il.Emit(OpCodes.Pop);
            il.Emit(OpCodes.Ldnull);
        }
        else if (type.IsByRefLike)
        {
            var variable = il.DeclareLocal(type);
            il.Emit(OpCodes.Stloc, variable);
            il.Emit(OpCodes.Ldloca, variable);
            il.Emit(OpCodes.Call, Copier(type)!);
        }
        else
        {
            il.Emit(OpCodes.Box, type);
        }
    }

    // What turns a span, or its enumerator, into something that can be boxed.
    private static MethodInfo? Copier(Type type)
    {
        if (IsSpan(type))
            return type.GetMethod("ToArray");
        var name =
            type.DeclaringType == typeof(Span<>) ? nameof(Drain)
            : type.DeclaringType == typeof(ReadOnlySpan<>) ? nameof(DrainReadOnly)
            : "";
        return typeof(RealCall).GetMethod(name, BindingFlags.NonPublic | BindingFlags.Static)?.MakeGenericMethod(type.GenericTypeArguments);
    }

    private static List<T> Drain<T>(ref Span<T>.Enumerator rows)
    {
        List<T> all = [];
        while (rows.MoveNext())
            all.Add(rows.Current);
        return all;
    }

    private static List<T> DrainReadOnly<T>(ref ReadOnlySpan<T>.Enumerator rows)
    {
        List<T> all = [];
        while (rows.MoveNext())
            all.Add(rows.Current);
        return all;
    }
}
