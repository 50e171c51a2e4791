/* Private fields of the JDK, for dev.runline.harness.process.worker.JdkFields.
 *
 * Reflection would need --add-opens, which keeps a JVM from using its archived modules and so slows every start.
 */
#include <jni.h>

JNIEXPORT jobject JNICALL Java_dev_runline_harness_process_worker_JdkFields_getStatic(
    JNIEnv *env, __attribute__((unused)) jclass class, jclass owner, jobject field) {
  return (*env)->GetStaticObjectField(env, owner, (*env)->FromReflectedField(env, field));
}

JNIEXPORT void JNICALL Java_dev_runline_harness_process_worker_JdkFields_put(
    JNIEnv *env, __attribute__((unused)) jclass class, jobject target, jobject field, jobject value) {
  (*env)->SetObjectField(env, target, (*env)->FromReflectedField(env, field), value);
}
