/* What all pipelines share: the descriptors, and the render passes. */
#include "backend/vulkan/driver.h"
#include "base/memory.h"

static bool create_descriptors(vulkan_driver *self, error *err) {
    static const VkDescriptorSetLayoutBinding bindings[] = {
        {UNIFORMS_BINDING, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC, 1, VK_SHADER_STAGE_VERTEX_BIT,
         NULL},
        {CAPTURE_BINDING, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1, VK_SHADER_STAGE_VERTEX_BIT, NULL}};
    static const VkDescriptorPoolSize sizes[] = {{VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC, 1},
                                                 {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1}};
    vulkan_pipelines *shared = &self->pipelines;
    const VkDescriptorSetLayoutCreateInfo layout = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
        .bindingCount = COUNT_OF(bindings),
        .pBindings = bindings};
    const VkDescriptorPoolCreateInfo pool = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                             .maxSets = 1,
                                             .poolSizeCount = COUNT_OF(sizes),
                                             .pPoolSizes = sizes};
    if (!VULKAN_TRY(self, err, CreateDescriptorSetLayout, self->device, &layout, NULL,
                    &shared->set_layout) ||
        !VULKAN_TRY(self, err, CreateDescriptorPool, self->device, &pool, NULL,
                    &shared->descriptor_pool)) {
        return false;
    }
    const VkDescriptorSetAllocateInfo set = {.sType =
                                                 VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                             .descriptorPool = shared->descriptor_pool,
                                             .descriptorSetCount = 1,
                                             .pSetLayouts = &shared->set_layout};
    return VULKAN_TRY(self, err, AllocateDescriptorSets, self->device, &set, &shared->descriptors);
}

bool pipelines_set_up(vulkan_driver *self, error *err) {
    vulkan_pipelines *shared = &self->pipelines;
    const VkPushConstantRange constants = {VK_SHADER_STAGE_FRAGMENT_BIT, 0,
                                           sizeof(fragment_constants)};
    const VkPipelineLayoutCreateInfo layout = {.sType =
                                                   VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                               .setLayoutCount = 1,
                                               .pSetLayouts = &shared->set_layout,
                                               .pushConstantRangeCount = 1,
                                               .pPushConstantRanges = &constants};
    return create_descriptors(self, err) &&
           VULKAN_TRY(self, err, CreatePipelineLayout, self->device, &layout, NULL,
                      &shared->layout);
}

void pipelines_destroy(vulkan_driver *self) {
    vulkan_pipelines *shared = &self->pipelines;
    pipelines_forget(self);
    for (size_t format = 0; format < DEPTH_FORMAT_COUNT; format++) {
        for (size_t i = 0; i < COUNT_OF(shared->passes[0]); i++) {
            self->vk.DestroyRenderPass(self->device, shared->passes[format][i], NULL);
        }
    }
    self->vk.DestroyPipelineLayout(self->device, shared->layout, NULL);
    self->vk.DestroyDescriptorPool(self->device, shared->descriptor_pool, NULL);
    self->vk.DestroyDescriptorSetLayout(self->device, shared->set_layout, NULL);
    *shared = (vulkan_pipelines){0};
}

static VkAttachmentDescription cleared_then_copied(VkFormat format) {
    return (VkAttachmentDescription){.format = format,
                                     .samples = VK_SAMPLE_COUNT_1_BIT,
                                     .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
                                     .storeOp = VK_ATTACHMENT_STORE_OP_STORE,
                                     .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
                                     .stencilStoreOp = VK_ATTACHMENT_STORE_OP_DONT_CARE,
                                     .finalLayout = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL};
}

VkRenderPass render_pass_for(vulkan_driver *self, pass_kind pass, error *err) {
    VkRenderPass *kept = &self->pipelines.passes[pass.format][pass.probe != FRUSTA_PROBE_NONE];
    if (*kept) {
        return *kept;
    }
    const VkAttachmentDescription attachments[] = {
        cleared_then_copied(pass.probe ? PROBE_FORMAT : ID_FORMAT),
        cleared_then_copied(self->features.depth_formats[pass.format])};
    const VkAttachmentReference colour = {0, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
    const VkAttachmentReference depth = {1, VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL};
    const VkSubpassDescription subpass = {.pipelineBindPoint = VK_PIPELINE_BIND_POINT_GRAPHICS,
                                          .colorAttachmentCount = 1,
                                          .pColorAttachments = &colour,
                                          .pDepthStencilAttachment = &depth};
    const VkSubpassDependency before_copying = {.dstSubpass = VK_SUBPASS_EXTERNAL,
                                                .srcStageMask = VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT,
                                                .dstStageMask = VK_PIPELINE_STAGE_TRANSFER_BIT,
                                                .srcAccessMask =
                                                    VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT |
                                                    VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT,
                                                .dstAccessMask = VK_ACCESS_TRANSFER_READ_BIT};
    const VkRenderPassCreateInfo info = {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
                                         .attachmentCount = COUNT_OF(attachments),
                                         .pAttachments = attachments,
                                         .subpassCount = 1,
                                         .pSubpasses = &subpass,
                                         .dependencyCount = 1,
                                         .pDependencies = &before_copying};
    VkRenderPass made = VK_NULL_HANDLE;
    if (VULKAN_TRY(self, err, CreateRenderPass, self->device, &info, NULL, &made)) {
        *kept = made;
    }
    return *kept;
}
